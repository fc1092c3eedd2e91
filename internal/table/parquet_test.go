package table

import (
	"bytes"
	"fmt"
	"math"
	"math/big"
	"strings"
	"testing"
	"time"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/compress"
	"github.com/parquet-go/parquet-go/deprecated"
)

type parquetColumn struct {
	node   parquet.Node
	values []parquet.Value
}

// parquetOf writes columns that allow nulls, in row groups of up to 3,000 rows.
func parquetOf(t *testing.T, columns map[string]parquetColumn) string {
	t.Helper()
	group := parquet.Group{}
	for name, c := range columns {
		group[name] = parquet.Optional(c.node)
	}
	schema := parquet.NewSchema("bookings", group)
	rows := make([]parquet.Row, len(columns["price"].values))
	for index, field := range schema.Fields() {
		for row, value := range columns[field.Name()].values {
			defined := 1
			if value.IsNull() {
				defined = 0
			}
			rows[row] = append(rows[row], value.Level(0, defined, index))
		}
	}
	var file bytes.Buffer
	w := parquet.NewWriter(&file, schema, parquet.MaxRowsPerRowGroup(3000), parquet.Compression(&parquet.Snappy))
	_, err := w.WriteRows(rows)
	must(t, err, w.Close())
	return file.String()
}

func decimal128(digits string) parquet.Value {
	n, _ := new(big.Int).SetString(digits, 10)
	return parquet.FixedLenByteArrayValue(n.Mod(n, new(big.Int).Lsh(big.NewInt(1), 128)).FillBytes(make([]byte, 16)))
}

func TestParquetTypes(t *testing.T) {
	const day = 20468 // 15 January 2026
	moment := time.Date(2026, 1, 15, 7, 30, 0, 0, time.UTC)
	nanoseconds := uint64(450 * time.Minute)
	wide := parquet.FixedLenByteArrayType(16)
	var trials []trial
	for _, c := range []struct {
		header       string
		node         parquet.Node
		value        parquet.Value
		want, notice string
	}{
		{"bidprice", parquet.Decimal(2, 9, parquet.Int32Type), parquet.Int32Value(-26780), "-267.8", ""},
		{"bidprice", parquet.Decimal(4, 18, parquet.Int64Type), parquet.Int64Value(2678000), "267.8", ""},
		{"bidprice", parquet.Decimal(9, 38, wide), decimal128("-267800000000"), "-267.8", ""},
		{"bidprice", parquet.Decimal(18, 38, wide), decimal128("-267800000000000000000"), "-267.8", ""},
		{"bidprice", parquet.Leaf(parquet.FloatType), parquet.FloatValue(267.8), "267.8", ""},
		{"bidprice", parquet.Leaf(parquet.DoubleType), parquet.DoubleValue(math.NaN()), "_", ""},
		{"bidprice", parquet.Uint(32), parquet.Int32Value(-1), "4294967295", ""},
		{"bidprice", parquet.String(), parquet.ByteArrayValue([]byte("79,90")), "79.9", ""},
		{"bidprice", parquet.IntervalNode(), parquet.FixedLenByteArrayValue([]byte{4: 49, 11: 0}), "49", ""},
		{"market", parquet.Int(64), parquet.Int64Value(1264), "1264", ""},
		{"booking_date", parquet.Date(), parquet.Int32Value(day), "2026-01-15", ""},
		{"booking_date", parquet.Int(32), parquet.Int32Value(20260115), "2026-01-15", ""},
		{"departure_time", parquet.Time(parquet.Microsecond), parquet.Int64Value(450 * 60e6), "07:30", ""},
		{"departure_date", parquet.TimestampAdjusted(parquet.Nanosecond, false), parquet.Int64Value(moment.UnixNano()), "2026-01-15 07:30", ""},
		{"departure_date", parquet.Timestamp(parquet.Millisecond), parquet.Int64Value(moment.UnixMilli()), "2026-01-15 07:30", "UTC"},
		{"departure_date", parquet.Timestamp(parquet.Microsecond), parquet.Int64Value(day * 86400e6), "2026-01-15", ""},
		{"departure_date", parquet.Leaf(parquet.Int96Type), parquet.Int96Value(deprecated.Int96{uint32(nanoseconds), uint32(nanoseconds >> 32), 2461056}), "2026-01-15 07:30", "UTC"},
	} {
		ones := parquetColumn{parquet.Int(32), []parquet.Value{parquet.Int32Value(1), parquet.Int32Value(1)}}
		null := strings.Repeat(" _", len(strings.Fields(c.want)))
		if c.header == "market" {
			null = " "
		}
		trials = append(trials, trial{
			name: c.node.Type().String(), rows: "1 1 " + c.want + "; 1 1" + null, notice: c.notice,
			file: parquetOf(t, map[string]parquetColumn{"price": ones, "bookings": ones, c.header: {c.node, []parquet.Value{c.value, {}}}}),
		})
	}
	run(t, trials)
}

func TestParquetRowGroupsAndFaults(t *testing.T) {
	prices, markets := parquetColumn{node: parquet.Leaf(parquet.DoubleType)}, parquetColumn{node: parquet.Encoded(parquet.String(), &parquet.RLEDictionary)}
	var want []string
	for row := range 10_000 {
		prices.values = append(prices.values, parquet.DoubleValue(float64(row)))
		markets.values = append(markets.values, parquet.ByteArrayValue(fmt.Append(nil, "M", row%3)))
		want = append(want, fmt.Sprint(row, " ", row, " M", row%3))
	}
	columns := map[string]parquetColumn{"price": prices, "bookings": prices, "market": markets}
	whole := parquetOf(t, columns)
	prices.values[9000] = parquet.DoubleValue(math.Inf(1))
	run(t, []trial{
		{name: "whole", file: whole, rows: strings.Join(want, "; ")},
		{name: "cut", file: whole[:len(whole)-20], fault: "cut short"},
		{name: "damaged", file: whole[:len(whole)/2] + strings.Repeat("x", 300) + whole[len(whole)/2+300:], fault: "damaged"},
		{name: "infinite", file: parquetOf(t, columns), fault: `f, row 9001, column "price": "+Inf" is not a number`},
	})
}

// bareSnappy writes nothing for a page with no values, as some writers do.
type bareSnappy struct{ compress.Codec }

func (c bareSnappy) Encode(dst, src []byte) ([]byte, error) {
	if len(src) == 0 {
		return dst[:0], nil
	}
	return c.Codec.Encode(dst, src)
}

func TestAPageOfNullsWithNoBytes(t *testing.T) {
	t.Parallel()
	type row struct {
		Price    float64  `parquet:"price"`
		Bookings int64    `parquet:"bookings"`
		Revenue  *float64 `parquet:"revenue"`
	}
	var file bytes.Buffer
	must(t, parquet.Write(&file, []row{{9, 0, nil}, {8, 0, nil}}, parquet.DataPageVersion(2), parquet.Compression(bareSnappy{&parquet.Snappy})))
	if _, err := parquet.Read[row](bytes.NewReader(file.Bytes()), int64(file.Len())); err == nil {
		t.Error("the library reads this file by itself, so emptyTolerant is not tested, and may be needless")
	}
	run(t, []trial{{name: "Snappy", file: file.String(), rows: "9 0 _; 8 0 _"}})
}
