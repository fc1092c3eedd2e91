package delta

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/parquet-go/parquet-go"
)

func commit(version int) string { return fmt.Sprintf("_delta_log/%020d.json", version) }

// checkpoint writes the columns that Spark does, of which few are read.
func checkpoint(t *testing.T, paths ...string) string {
	type added struct {
		Path            string            `parquet:"path,optional"`
		PartitionValues map[string]string `parquet:"partitionValues,optional"`
		Size            int64             `parquet:"size"`
	}
	type row struct {
		Protocol *struct{ MinReaderVersion int32 } `parquet:"protocol,optional"`
		Add      *added                            `parquet:"add,optional"`
		Remove   *added                            `parquet:"remove,optional"`
	}
	rows := []row{{Protocol: &struct{ MinReaderVersion int32 }{1}}, {Remove: &added{Path: "a.parquet"}}}
	for _, path := range paths {
		rows = append(rows, row{Add: &added{Path: path, Size: 1}})
	}
	var file bytes.Buffer
	if err := parquet.Write(&file, rows); err != nil {
		t.Fatal(err)
	}
	return file.String()
}

func TestCurrentFiles(t *testing.T) {
	t.Parallel()
	const (
		addA, addB = `{"add":{"path":"a.parquet"}}` + "\n", `{"add":{"path":"b.parquet"}}` + "\n"
		addC       = `{"add":{"path":"market=A%252FB/c%20d.parquet","partitionValues":{"market":"A/B"}}}` + "\n"
		removeA    = `{"commitInfo":{}}` + "\n" + `{"remove":{"path":"a.parquet"}}` + "\n"
		c          = "market=A%2FB/c d.parquet"
		tenth      = "_delta_log/00000000000000000010.checkpoint"
	)
	type files = map[string]string
	for name, test := range map[string]struct {
		log  files
		want string
	}{
		"overwritten":             {files{commit(0): addA, commit(1): removeA + addB}, "[b.parquet]"},
		"appended":                {files{commit(0): addA, commit(1): addC}, "[a.parquet " + c + "]"},
		"restored":                {files{commit(0): addA, commit(1): removeA, commit(2): addA}, "[a.parquet]"},
		"added again in a commit": {files{commit(0): addA, commit(1): addA + removeA}, "[a.parquet]"},
		"checkpoint":              {files{tenth + ".parquet": checkpoint(t, "b.parquet"), commit(10): addB, commit(11): addC}, "[b.parquet " + c + "]"},
		"checkpoint in parts": {files{
			tenth + ".0000000001.0000000002.parquet": checkpoint(t, "b.parquet"),
			tenth + ".0000000002.0000000002.parquet": checkpoint(t, "market=A%252FB/c%20d.parquet"),
		}, "[b.parquet " + c + "]"},
		"half a checkpoint":  {files{tenth + ".0000000001.0000000002.parquet": checkpoint(t, "b.parquet")}, "lacks version 0"},
		"damaged checkpoint": {files{tenth + ".parquet": checkpoint(t)[:100]}, "cut short or damaged"},
		"lost commit":        {files{commit(0): addA, commit(2): addB}, "lacks version 1"},
		"cut commit":         {files{commit(0): addA[:12]}, "cut short or damaged"},
		"lost file":          {files{commit(0): `{"add":{"path":"z.parquet"}}`}, `"z.parquet", which is not there`},
		"deleted rows":       {files{commit(0): `{"add":{"path":"a.parquet","deletionVector":{"cardinality":3}}}`}, "deletion vectors"},
		"hidden partitions":  {files{commit(0): `{"add":{"path":"a.parquet","partitionValues":{"market":"A"}}}`}, "only in its log"},
		"Iceberg":            {files{"metadata/v1.metadata.json": "{}"}, "Iceberg or Hudi"},
		"Hudi":               {files{".hoodie/hoodie.properties": ""}, "Iceberg or Hudi"},
		"plain folder":       {files{}, "[a.parquet b.parquet " + c + "]"},
	} {
		root, data := t.TempDir(), []string{"a.parquet", "b.parquet", c}
		for _, name := range data {
			test.log[name] = ""
		}
		for name, text := range test.log {
			path := filepath.Join(root, name)
			if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil || os.WriteFile(path, []byte(text), 0o666) != nil {
				t.Fatal("cannot write", path)
			}
		}
		var logs Logs
		var current []string
		for _, name := range data {
			if is, _ := logs.IsCurrent(filepath.Join(root, name)); is {
				current = append(current, name)
			}
		}
		got := fmt.Sprint(current)
		if err := CheckFolder(root); err != nil {
			got = err.Error()
		}
		if !strings.Contains(got, test.want) {
			t.Errorf("%s: got %s; want %s", name, got, test.want)
		}
	}
}
