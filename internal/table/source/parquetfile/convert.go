package parquetfile

import (
	"encoding/binary"
	"math"
	"math/big"
	"strconv"
	"time"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/deprecated"
	"github.com/parquet-go/parquet-go/format"

	"farebench/internal/table/values"
)

func logicalType(t parquet.Type) format.LogicalTypeValue {
	if logical := t.LogicalType(); logical != nil {
		return logical.Value
	}
	return nil
}

// inUTC reports whether a column holds timestamps in UTC, which have lost their local time.
func inUTC(c *parquet.Column) bool {
	timestamp, ok := logicalType(c.Type()).(*format.TimestampType)
	return ok && timestamp.IsAdjustedToUTC || c.Type().Kind() == parquet.Int96
}

func numberCell(number float64) values.Cell {
	return values.Cell{Number: number, Type: values.NumberCell}
}

func dateCell(days float64) values.Cell { return values.Cell{Number: days, Type: values.DateCell} }

func integer(v parquet.Value) int64 {
	if v.Kind() == parquet.Int32 {
		return int64(v.Int32())
	}
	return v.Int64()
}

// converter gives the function that makes a cell of a value that is not null.
func converter(t parquet.Type) func(parquet.Value) values.Cell {
	const day = 24 * time.Hour
	switch logical := logicalType(t).(type) {
	case *format.DateType:
		return func(v parquet.Value) values.Cell { return dateCell(float64(integer(v))) }
	case *format.TimestampType:
		perDay := float64(day / logical.Unit.Value.Duration())
		return func(v parquet.Value) values.Cell { return dateCell(float64(integer(v)) / perDay) }
	case *format.TimeType:
		perDay := float64(day / logical.Unit.Value.Duration())
		return func(v parquet.Value) values.Cell { return dateCell(values.Epoch1900 + float64(integer(v))/perDay) }
	case *format.DecimalType:
		return func(v parquet.Value) values.Cell { return numberCell(decimal(v, int(logical.Scale))) }
	case *format.IntType:
		if !logical.IsSigned {
			return func(v parquet.Value) values.Cell {
				return numberCell(float64(v.Uint64() << (64 - logical.BitWidth) >> (64 - logical.BitWidth)))
			}
		}
	}
	if converted := t.ConvertedType(); converted != nil && *converted == deprecated.Interval {
		return interval
	}
	switch t.Kind() {
	case parquet.Boolean:
		return func(v parquet.Value) values.Cell { return values.Cell{Text: strconv.FormatBool(v.Boolean())} }
	case parquet.Int32, parquet.Int64:
		return func(v parquet.Value) values.Cell { return numberCell(float64(integer(v))) }
	case parquet.Int96: // the timestamp of Spark and Impala: nanoseconds of a Julian day
		const julian1970 = 2440588
		return func(v parquet.Value) values.Cell {
			words := v.Int96()
			return dateCell(float64(words[2]) - julian1970 + float64(uint64(words[1])<<32|uint64(words[0]))/float64(day))
		}
	case parquet.Float: // 267.8 and not 267.79998779
		return func(v parquet.Value) values.Cell {
			var room [32]byte
			number, _ := strconv.ParseFloat(string(strconv.AppendFloat(room[:0], float64(v.Float()), 'g', -1, 32)), 64)
			return numberCell(number)
		}
	case parquet.Double:
		return func(v parquet.Value) values.Cell { return numberCell(v.Double()) }
	}
	var last string
	return func(v parquet.Value) values.Cell {
		if string(v.ByteArray()) != last {
			last = string(v.ByteArray())
		}
		return values.Cell{Text: last}
	}
}

// interval gives the days of a length of time, which is how a data warehouse stores the difference of two dates.
func interval(v parquet.Value) values.Cell {
	raw := v.ByteArray() // months, days and milliseconds
	if len(raw) != 12 || binary.LittleEndian.Uint32(raw) != 0 {
		return values.Cell{Text: "an interval of months", Type: values.ErrorCell}
	}
	return numberCell(float64(binary.LittleEndian.Uint32(raw[4:])) + float64(binary.LittleEndian.Uint32(raw[8:]))/86400e3)
}

// decimal rounds as reading the same digits from text would.
func decimal(v parquet.Value, scale int) float64 {
	unscaled, small := integer(v), true
	if v.Kind() == parquet.ByteArray || v.Kind() == parquet.FixedLenByteArray {
		unscaled, small = smallBigEndian(v.ByteArray())
	}
	switch {
	case scale < 0 || scale > 100:
		return math.Inf(1) // refused as no number
	case small && scale < len(values.PowersOfTen) && unscaled < 1<<53 && unscaled > -1<<53:
		return float64(unscaled) / values.PowersOfTen[scale]
	}
	digits := big.NewInt(unscaled)
	if !small {
		raw := v.ByteArray()
		if digits.SetBytes(raw); raw[0] >= 0x80 {
			digits.Sub(digits, new(big.Int).Lsh(big.NewInt(1), uint(8*len(raw))))
		}
	}
	number, _ := strconv.ParseFloat(digits.String()+"e-"+strconv.Itoa(scale), 64)
	return number
}

// smallBigEndian reads a two's complement number, if it fits 63 bits.
func smallBigEndian(raw []byte) (n int64, fits bool) {
	if len(raw) > 0 && raw[0] >= 0x80 {
		n = -1
	}
	for _, b := range raw {
		if n >= 1<<54 || n < -1<<54 {
			return 0, false
		}
		n = n<<8 | int64(b)
	}
	return n, true
}
