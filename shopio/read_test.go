package shopio_test

import (
	"bytes"
	"fmt"
	"reflect"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"example.com/f2rp/shop"
	"example.com/f2rp/shopio"
)

// estate is what every well-formed file in these tests holds.
var estate = shop.Instance{Name: "in", InitialResource: 2000, TimeScale: 1, Jobs: []shop.Job{
	{ID: "007", P: 15, Q: 3, Alpha: 1200, Beta: 1250},
	{ID: "Café", P: 20, Q: 40, Alpha: 5, Beta: 0},
}}

const (
	cleanCSV  = "id,p,q,alpha,beta\n007,1.5,0.3,1200,1250\nCafé,2,4,5,0\n"
	cleanTOML = "initial_resource = 2000\njobs = [\n { id = '007', p = 1.5, q = 0.3, alpha = 1200, beta = 1250 },\n { id = 'Café', p = 2, q = 4, alpha = 5, beta = 0 },\n]\n"
	cleanJSON = `{"initial_resource": 2000, "jobs": [{"id": "007", "p": 1.5, "q": 0.3, "alpha": 1200, "beta": 1250},` + "\n" + `{"id": "Caf\u00e9", "p": 2, "q": 4, "alpha": 5, "beta": 0}]}`
)

func read(name, content string, options shopio.ReadOptions) (shopio.Config, error) {
	if options.InitialResource == "" && !strings.Contains(content, "initial_") {
		options.InitialResource = "2000"
	}
	return shopio.DecodeConfig(strings.NewReader(content), name, options)
}

func wantEstate(t *testing.T, label string, config shopio.Config, err error) {
	t.Helper()
	if err != nil || !reflect.DeepEqual(config.Instance, estate) {
		t.Errorf("%s: got %+v, %v", label, config.Instance, err)
	}
}

func TestEveryFormatInEveryEncodingAndLineEnd(t *testing.T) {
	encodings := map[string]encoding.Encoding{
		"UTF-8": unicode.UTF8, "UTF-8 with a mark": unicode.UTF8BOM, "Windows-1252": charmap.Windows1252,
		"UTF-16 LE": unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "UTF-16 BE, unmarked": unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
	}
	for name, clean := range map[string]string{"in.csv": cleanCSV, "in.toml": cleanTOML, "in.json": cleanJSON} {
		for label, e := range encodings {
			for _, end := range []string{"\n", "\r\n", "\r"} {
				content, _ := e.NewEncoder().String(strings.ReplaceAll(clean, "\n", end))
				for _, name := range []string{name, "in"} {
					config, err := read(name, content, shopio.ReadOptions{})
					wantEstate(t, fmt.Sprintf("%s, %s, %q", name, label, end), config, err)
				}
			}
		}
	}
}

func TestTablesAsPeopleSaveThem(t *testing.T) {
	for label, content := range map[string]string{
		"semicolons and decimal commas": "id;p;q;alpha;beta\n007;1,5;0,3;1.200;1 250\nCafé;2;4;5;0\n",
		"tabs and thousands":            "id\tp\tq\talpha\tbeta\n007\t1.5\t0.3\t1,200\t1'250\nCafé\t2\t4\t5\t0",
		"a sep line":                    "sep=:\nid:p:q:alpha:beta\n007:1.5:0.3:1200:1250\nCafé:2:4:5:0\n",
		"a title and empty rows":        "The \"Oak\" estate, 2026\n\n,,,,\n" + strings.ReplaceAll(cleanCSV, "\n", "\n,,,,\n\n"),
		"other names, order and spaces": " Returns ,Note, TAKES,Q (weeks), Job ,P\n1250, 6\" pipe ,1200, 0.3 , \"007\" ,1.5\n0,,5,4,Café,2\n",
		"Greek":                         strings.Replace(cleanCSV, "alpha,beta", "α,Β", 1),
		"binary noise and exponents":    "id,p,q,alpha,beta\n007,1.49999999999999,0.30000000000000004,1.2E+3,1250.00\nCafé,+2,4,5,-0\n",
		"full-width digits":             strings.Replace(cleanCSV, "1.5", "１．５", 1),
		"a totals row":                  cleanCSV + "Total:,3.5,4.3,1205,1250\n",
		"a partial totals row":          cleanCSV + "Grand total,3.5,,,\n",
		"a totals row with no name":     cleanCSV + ",3.5,4.3,1205,1250\n",
		"a total at the top":            strings.Replace(cleanCSV, "\n", "\nProject total,3.5,4.3,1205,1250\n", 1),
		"subtotals":                     strings.Replace(cleanCSV, "\nCafé", "\nNorth Total,1.5,0.3,1200,1250\nCafé", 1) + "South Total,2,4,5,0\nTotal 2026,3.5,4.3,1205,1250\n",
		"a total in another column":     strings.Replace(cleanCSV, "beta", "beta,note", 1) + "3,3.5,4.3,1205,1250,合計\n",
		"a repeated header":             strings.Replace(cleanCSV, "\nCafé", "\nid,p,q,alpha,beta\nCafé", 1),
	} {
		config, err := read("in.csv", content, shopio.ReadOptions{})
		wantEstate(t, label, config, err)
	}
	config, err := read("in.csv", "Site;Clear;q;p;alpha;beta\n007;1.5;0.3;9;1,200;1250\nCafé;2;4;9;5;0\n",
		shopio.ReadOptions{Columns: map[string]string{"id": "site", "p": "Clear"}, DecimalMark: '.'})
	wantEstate(t, "mapped columns", config, err)
}

func TestTOMLSectionsAndOptions(t *testing.T) {
	config, err := read("in.toml", `initial_resource = 2_000
[[jobs]]
id = "007" # {[
p = 15e-1
q = "0.30"
alpha = 0x4b0
beta = 1_250.0
[solve]
mode = "Permutation"
time_limit = 30
memory_limit = "1.5 GiB"
[[jobs]]
"id" = """Café"""
p = 2
q = 4
alpha = 5
beta = 0`, shopio.ReadOptions{})
	wantEstate(t, "sections", config, err)
	if want := (shop.Options{Mode: shop.Permutation, TimeLimit: 30 * time.Second, MemoryLimit: 3 << 29}); !reflect.DeepEqual(config.Options, want) {
		t.Errorf("got %+v, want %+v", config.Options, want)
	}
}

func TestTOMLKeysMayHaveEscapes(t *testing.T) {
	config, err := read("in.toml", `initial_resource = 1
"j\u006fbs" = [{ "\u0070" = 9007199.254740991, q = 0, alpha = 1, beta = 1 },
  { p = 0, q = 0, alpha = 1, "\U00000062eta" = 1e-19 }]`, shopio.ReadOptions{})
	if want := "in.toml:3: beta is 1e-19; that has more than 18"; err == nil || !strings.HasPrefix(err.Error(), want) {
		t.Errorf("got %v\nwant %s", err, want)
	}
	if p := config.Instance.Jobs[0].P; p != shop.MaxTotal-1 {
		t.Errorf("p is %d, and has lost a digit", p)
	}
}

func TestDecimalsInTOMLAreNeverRounded(t *testing.T) {
	config, err := read("in.toml", "initial_resource = 0.5\njobs = [{p = 9007199.254740991, q = 0.000000001, alpha = 0.25, beta = 1}]", shopio.ReadOptions{})
	want := shop.Job{ID: "J1", P: shop.MaxTotal - 1, Q: 1, Alpha: 25, Beta: 100}
	if err != nil || config.Instance.Jobs[0] != want || config.Instance.InitialResource != 50 {
		t.Errorf("got %+v, %v", config.Instance, err)
	}
}

func TestBadInputGetsItsPlaceAndARemedy(t *testing.T) {
	in := func(clean, old, replacement string) string { return strings.Replace(clean, old, replacement, 1) }
	for _, c := range []struct{ name, content, want string }{
		{"in.toml", in(cleanTOML, "alpha = 5", "alhpa = 5"), `in.toml:4: unknown key "alhpa"; did you mean "alpha"?`},
		{"in.toml", in(cleanTOML, ", q = 4", ""), "in.toml:4: the job has no q; add it"},
		{"in.toml", in(cleanTOML, "p = 2", "p = -2"), "in.toml:4: p is -2; expected a number of 0 or more"},
		{"in.toml", in(cleanTOML, "p = 2", "p = nan"), "in.toml:4: p is nan; expected a number"},
		{"in.toml", in(cleanTOML, "p = 2", "p = two"), "in.toml:4: "},
		{"in.toml", in(cleanTOML, "p = 2", "p = 20000000000000001"), "in.toml:4: p is 20000000000000001; that is past the limit"},
		{"in.toml", in(cleanTOML, "p = 2", "p = 900719925474099"), "in.toml:4: p takes the total time past the limit"},
		{"in.toml", in(cleanTOML, "Café", "007"), `in.toml:4: the id "007" is also on line 3`},
		{"in.toml", in(cleanTOML, "initial_resource", "initial_resources"), `in.toml:1: unknown key "initial_resources"; did you mean "initial_resource"?`},
		{"in.toml", cleanTOML + "[solve]\n\nmode = 'fast'", `in.toml:8: mode is "fast"; expected non-permutation, permutation or preemptive`},
		{"in.toml", cleanTOML + "solve.time_limit = 0", "in.toml:6: time_limit is 0; expected a time above zero"},
		{"in.toml", "format = 2\n" + cleanTOML, "in.toml:1: the file has format 2"},
		{"in.toml", "a = " + strings.Repeat("{a = ", 4000), "in.toml:1: the nesting is deeper than the limit of 16"},
		{"in.toml", "\n" + strings.Repeat("a.", 4000) + "a = 1", "in.toml:2: the nesting is deeper"},
		{"in.toml", cleanJSON, "in.toml:1: this looks like JSON"},
		{"in.toml", cleanCSV, "in.toml:1: this looks like CSV"},
		{"in.csv", cleanTOML, "in.csv:1: this looks like TOML"},
		{"in.json", in(cleanJSON, `"q": 4`, `"q": null`), "in.json:2: q is null; expected a number"},
		{"in.json", in(cleanJSON, `"q": 4`, `"q": 4, "q": 5`), `in.json:2: the key "q" appears twice`},
		{"in.json", in(cleanJSON, `"q": 4,`, `"q": 4`), "in.json:2: invalid character"},
		{"in.json", strings.Repeat("[", 100_000), "in.json:1: the nesting is deeper"},
		{"in.json", `{"jobs": [` + strings.Repeat("{},", shop.MaxJobs) + "{}]}", "more than the limit of 1000000"},
		{"in.toml", "jobs = [" + strings.Repeat("{},", shop.MaxJobs+1) + "]", "more than the limit of 1000000"},
		{"in.csv", "p,q,alpha,beta\n" + strings.Repeat("1,1,1,1\n", shop.MaxJobs+1), "more than the limit of 1000000"},
		{"in.csv", in(cleanCSV, ",4,", ",,"), "in.csv:3: q is empty"},
		{"in.csv", in(cleanCSV, ",5,0", ""), "in.csv:3: alpha is empty"},
		{"in.csv", in(cleanCSV, "1.5", "1,5"), "in.csv:2: the row has 6 cells"},
		{"in.csv", in(cleanCSV, "Café", `"Café`), "in.csv:3: a quote is not closed"},
		{"in.csv", in(cleanCSV, "beta", "b"), "in.csv:1: the header has no column for beta"},
		{"in.csv", in(cleanCSV, "id", "P"), `in.csv:1: the columns "P" and "p" could both be p`},
		{"in.csv", "p;q;alpha;beta\n1;2;1.200;4", `in.csv:2: alpha is "1.200"; the mark could be for decimals or for thousands`},
		{"in.csv", "p;q;alpha;beta\n1,5;2;3;4\n1;2.5;3;4", `in.csv:3: q is "2.5"; line 2 has "," as its decimal mark`},
		{"in.csv", cleanCSV + "Total,9,9,9,9", `in.csv:4: "Total" looks like a summary`},
		{"in.csv", "p,q,alpha,beta\n1,2,3,4\n1,1,1,1\n2,3,4,5", "in.csv:4: the last row is the sum of the others"},
		{"in.csv", cleanCSV + "Total weeks,3.5,4.3,0,0", `in.csv:4: "Total weeks" looks like a summary`},
		{"in.csv", cleanCSV + "Both blocks,3.5,4.3,1205,1250", `in.csv:4: "Both blocks" is the sum of the rows above`},
		{"in.csv", cleanCSV + "Overall,3.5,4.3,1205,1250\nPer block,1.75,2.15,602.5,625", `in.csv:5: "Per block" is the sum`},
		{"in.csv", cleanCSV + "Source: the council", `in.csv:4: the row "Source: the council" has no numbers`},
		{"in.csv", in(cleanCSV, "p,q", "p (days),q (weeks)"), "in.csv:1: p is in days and q in weeks"},
		{"in.toml", in(cleanTOML, "q = 4", "q = 1e-16"), "in.toml:3: p takes the total time past the limit of 2^53 at the 16 decimal places of q on line 4"},
		{"in.csv", "p,q,alpha,beta\n9007199254740992,1,1,1", "in.csv:2: q takes the total time past the limit of 2^53; use a larger unit"},
		{"in.toml", in(cleanTOML, "q = 4", "q =\u00a04"), "that is a no-break space"},
		{"in.json", "// jobs\n" + cleanJSON, "JSON has no comments"},
		{"in.json", in(cleanJSON, `"q": 4`, `"q": NaN`), "JSON has no NaN"},
		{"in.json", in(cleanJSON, `}]`, `},]`), "delete the comma before this bracket"},
		{"in.toml", "[solve]\n" + cleanTOML, "in.toml:3: jobs stands below [solve]"},
		{"in.csv", "id,p,q,alpha,beta\n", "in.csv:1: there are no jobs"},
		{"in.csv", "p,q,alpha,beta\n" + strings.Repeat("x,1,1,1\n", 25), "in.csv:11: p is \"x\"; expected a number of 0 or more\nin.csv: and 15 more"},
		{"in.csv", in(cleanCSV, "Café", "\xd2\xf3\xf1\xf3"), "in.csv:3: the text is not UTF-8"},
		{"in.csv", in(cleanCSV, "007", "\xeb"), "in.csv:3: the text is not UTF-8"},
		{"in.csv", " \n", "in.csv: the file is empty"},
		{"in.csv", "\x89PNG\r\n\x1a\n\x00\x00", "in.csv: this is not a text file"},
		{"in.xlsx", "\xd0\xcf\x11\xe0", "in.xlsx: this is an old .xls workbook"},
		{"in.xlsx", "PK\x03\x04 torn", "in.xlsx: this is not a whole workbook"},
	} {
		if _, err := read(c.name, c.content, shopio.ReadOptions{}); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v\nwant %s", err, c.want)
		}
	}
}

// A long list is parsed in batches, which must not change what it means or where its faults are.
func TestLongTOMLKeepsItsOrderItsLinesAndItsSyntax(t *testing.T) {
	for form, c := range map[string]struct{ head, job, tail string }{
		"inline":   {"jobs = [\n", "{p = %d, q = 1, alpha = 1, beta = 1}, # ]\n", "]\n[solve]\nseed = 1\n"},
		"sections": {"\n", "[[jobs]]\np = %d\nq = 1\nalpha = 1\nbeta = 1\n", "[solve]\nseed = 1\n"},
	} {
		var text bytes.Buffer
		for j := range 1700 {
			fmt.Fprintf(&text, c.job, j)
		}
		whole := "initial_resource = 1\n" + c.head + text.String() + c.tail
		config, err := read("in.toml", whole, shopio.ReadOptions{})
		if err != nil || len(config.Instance.Jobs) != 1700 || config.Instance.Jobs[1699].P != 1699 || config.Options.Seed != 1 {
			t.Fatalf("%s: %d jobs, %v", form, len(config.Instance.Jobs), err)
		}
		for _, p := range []string{"p = 499", "p = 500", "p = 1234", "p = 1699"} {
			before, _, _ := strings.Cut(whole, p)
			line := 1 + strings.Count(before, "\n")
			for _, bad := range []string{"p = -1", "p = ?"} {
				if _, err := read("in.toml", strings.Replace(whole, p, bad, 1), shopio.ReadOptions{}); err == nil || !strings.HasPrefix(err.Error(), fmt.Sprintf("in.toml:%d: ", line)) {
					t.Errorf("%s, %s on line %d: %v", form, bad, line, err)
				}
			}
		}
		if form == "inline" {
			if _, err := read("in.toml", strings.Replace(whole, "499, q = 1, alpha = 1, beta = 1},", "499, q = 1, alpha = 1, beta = 1}", 1), shopio.ReadOptions{}); err == nil {
				t.Error("a comma that is missing between two batches went unnoticed")
			}
		}
	}
}
