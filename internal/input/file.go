// Package input reads a file into memory, finds its encoding and format, and
// collects its problems and remarks, each with its place. Every file comes in this way.
//
// The packages below it read the content:
//
//	literal   one value from its text: a decimal, a duration, a date
//	timeline  a time, which may be a date, in the ticks of an instance
//	document  TOML and JSON, as a tree
//	tabular   CSV, xlsx and a JSON list, as a table with known columns
//	settings  the keys that instances and campaigns have in common
package input

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"
)

// MaxFileSize keeps a wrong or damaged file from exhausting the machine.
const MaxFileSize = 256 << 20

// Format is a kind of file.
type Format string

// The formats. CSV stands for delimited text of any kind.
const (
	TOML Format = "TOML"
	JSON Format = "JSON"
	CSV  Format = "CSV"
	XLSX Format = "xlsx"
)

var extensions = map[string]Format{
	".toml": TOML, ".json": JSON, ".jsonl": JSON, ".ndjson": JSON, ".csv": CSV, ".tsv": CSV, ".xlsx": XLSX, ".xlsm": XLSX,
}

// File is an input in memory, and what has been found in it so far.
type File struct {
	Problems
	Format Format
	Data   []byte // UTF-8, unless the format is XLSX
	isList bool   // it is JSON, and a list

	RemarksAt map[Spot][]string // if it is not nil, it gets every remark by its spot
	remarks   []remarked
}

// Open reads the file at path.
func Open(path string) (*File, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, unreadable(path, err)
	}
	defer file.Close()
	var size int64
	if info, err := file.Stat(); err == nil {
		size = info.Size()
	}
	return read(file, path, size)
}

// Read reads a file from r. Its name appears in messages, and gives the format
// if it has a known extension; otherwise the content does.
func Read(r io.Reader, name string) (*File, error) { return read(r, name, 0) }

func read(r io.Reader, name string, size int64) (*File, error) {
	f := &File{Problems: Problems{Places: Places{Name: name}}}
	var buffer bytes.Buffer
	if size <= MaxFileSize {
		buffer.Grow(int(size) + bytes.MinRead)
		var err error
		if size, err = buffer.ReadFrom(io.LimitReader(r, MaxFileSize+1)); err != nil {
			return nil, unreadable(name, err)
		}
	}
	if size > MaxFileSize {
		return nil, f.Fail(0, "the file is larger than the limit of 256 MiB; remove what is not needed from it")
	}
	if err := f.identify(buffer.Bytes()); err != nil {
		return nil, err
	}
	return f, nil
}

func unreadable(name string, err error) error {
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathError.Err
	}
	return Problem{File: name, Place: name, Message: err.Error() + "; check the path", Cause: err}
}

// identify sets the format and the decoded content.
func (f *File) identify(data []byte) error {
	seen := XLSX
	switch other := otherBinary(data); {
	case other != "":
		return f.Fail(0, other)
	case bytes.HasPrefix(data, zipSignature):
		f.Data = data
	default:
		var foreign int
		if f.Data, foreign = decode(data); bytes.IndexByte(f.Data, 0) >= 0 {
			return f.Fail(0, "this is not a text file, since it holds a NUL byte; give TOML, JSON, CSV, TSV or xlsx")
		}
		if foreign > 0 {
			return f.Fail(foreign, "the text is not UTF-8, UTF-16 or Windows-1252; save the file as UTF-8")
		}
		if len(bytes.TrimSpace(f.Data)) == 0 {
			return f.Fail(0, "the file is empty; check that it was saved")
		}
		if isFenced(f.Data) {
			return f.Fail(1, "the text is inside a Markdown code block; delete the first and the last line of backticks")
		}
		seen = sniff(f.Data)
	}
	extension := strings.ToLower(filepath.Ext(f.Name))
	named, known := extensions[extension]
	if known && seen != "" && seen != named {
		return f.Fail(1, fmt.Sprintf("this looks like %s, but its name ends in %s; rename it to end in .%s",
			seen, extension, strings.ToLower(string(seen))))
	}
	f.Format = cmp.Or(named, seen, CSV)
	if f.Format == JSON && (known && extension != ".json" && !looksJSONList.Match(f.Data) || looksJSONLines.Match(f.Data) || looksOneJob.Match(f.Data)) {
		f.Data = bytes.TrimRight(f.Data, " \t\n")
		if last := f.Data[bytes.LastIndexByte(f.Data, '\n')+1:]; !bytes.ContainsAny(last[len(last)-1:], "}]") {
			return f.Fail(1+bytes.Count(f.Data, []byte("\n")), "the last line is cut short; complete it, or delete it")
		}
		f.Data = asList(f.Data)
	}
	f.isList = f.Format == JSON && bytes.TrimSpace(f.Data)[0] == '['
	return nil
}

// asList makes JSON Lines one list, in which every line keeps its number.
func asList(lines []byte) []byte {
	list, separator := make([]byte, 0, len(lines)+bytes.Count(lines, []byte("\n"))+len("[]")), byte('[')
	for line := range bytes.Lines(lines) {
		if len(bytes.TrimSpace(line)) > 0 {
			list, separator = append(list, separator), ','
		}
		list = append(list, line...)
	}
	return append(list, ']')
}

var (
	looksJSONLines = regexp.MustCompile(`^\s*\{.*\}[ \t]*\n\s*\{`)
	looksOneJob    = regexp.MustCompile(`^\s*\{[^{}\n]*"p"\s*:\s*[\d"][^{}\n]*\}\s*$`)
	looksJSONList  = regexp.MustCompile(`^\s*\[\s*\{`)
	looksJSON      = regexp.MustCompile(`^\s*(\{\s*["}]|\[\s*\{)`)
	looksTOML      = regexp.MustCompile(`(?mi)^[ \t]*(\[\[\s*\w+\s*\]\]|\[\s*(solve|labels|calendar)\s*\]|` +
		`"?(name|jobs|jobs_file|initial_resource|instances)"?[ \t]*=[ \t]*["'\[\d][^,;\t\n]*$|jobs[ \t]*=[ \t]*\[)`)
	looksCSV = regexp.MustCompile(`^\s*(sep=.\n|([^=\n#{}\[\],;\t]+[,;\t]){2}[^=\n{}]*(\n|$))`)
)

// sniff returns the format that the start of a text plainly has, or "".
func sniff(text []byte) Format {
	switch start := text[:min(len(text), 16<<10)]; {
	case looksJSON.Match(start):
		return JSON
	case looksCSV.Match(start):
		return CSV
	case looksTOML.Match(start):
		return TOML
	}
	return ""
}

// Aside returns the same content, with no problems and no remarks.
func (f *File) Aside() *File {
	return &File{Problems: Problems{Places: Places{Name: f.Name}}, Format: f.Format, Data: f.Data, isList: f.isList}
}

// IsTable reports whether the content is rows and columns. A JSON list is, and so is JSON Lines.
func (f *File) IsTable() bool { return f.Format == CSV || f.Format == XLSX || f.isList }

// Trim removes white space, visible or not, from both ends of a cell.
func Trim(text string) string {
	if n := len(text); n > 0 && text[0] > ' ' && text[0] <= '~' && text[n-1] > ' ' && text[n-1] <= '~' {
		return text // the usual case, kept quick for a million rows
	}
	return strings.Trim(strings.TrimSpace(text), " \u00a0\u200b\ufeff")
}
