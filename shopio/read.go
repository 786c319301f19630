package shopio

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"example.com/f2rp/internal/input"
	"example.com/f2rp/shop"
)

// Config is an instance with the options that its file gives for solving it.
type Config struct {
	Instance shop.Instance
	Options  shop.Options // from the [solve] table; zero where it is silent
	JobsFile string       // the path of the table that jobs_file names, if any
}

// ReadOptions supply what a file leaves open. The zero value suits most files.
type ReadOptions struct {
	// InitialResource is V as a decimal, such as "12.5", or "12,5" if that is the
	// DecimalMark. It overrides the file's. A table has no place for V, and needs it.
	InitialResource string
	// ResourceOptional lets V be left out. It is then zero.
	ResourceOptional bool

	// Sheet names the sheet of a workbook. It may be empty if only one sheet has the columns.
	Sheet string
	// Columns maps the name of a column, such as "alpha", to its header in a table.
	Columns map[string]string
	// DecimalMark is '.' or ',', for a table whose numbers do not show which it is.
	DecimalMark rune
}

func (o ReadOptions) table() input.TableOptions {
	return input.TableOptions{Sheet: o.Sheet, Columns: o.Columns, DecimalMark: o.DecimalMark}
}

// ReadConfig reads an instance, and any options beside it, from a file. The
// format comes from the extension, or else from the content.
func ReadConfig(path string, options ReadOptions) (Config, error) {
	file, err := input.Open(path)
	if err != nil {
		return Config{}, err
	}
	return readConfig(file, options)
}

// DecodeConfig is [ReadConfig] for content that comes from r. The name stands in
// for the path: in messages, for the format, and to find a jobs_file.
func DecodeConfig(r io.Reader, name string, options ReadOptions) (Config, error) {
	file, err := input.Read(r, name)
	if err != nil {
		return Config{}, err
	}
	return readConfig(file, options)
}

func readConfig(file *input.File, options ReadOptions) (Config, error) {
	if mark := options.DecimalMark; mark != 0 && mark != '.' && mark != ',' {
		return Config{}, errors.New("the decimal mark must be a point or a comma")
	}
	base := filepath.Base(file.Name)
	d := draft{name: strings.TrimSuffix(base, filepath.Ext(base)), source: file}
	var config Config
	var err error
	if file.IsTable() {
		err = d.readTable(file, options.table())
	} else {
		config, err = d.readDocument(file, options)
	}
	if err != nil {
		return Config{}, err
	}
	switch {
	case options.InitialResource != "":
		if d.pool, err = input.ParseMarked(strings.TrimSpace(options.InitialResource), options.DecimalMark); err != nil {
			return Config{}, fmt.Errorf("the initial resource is %s; %w", input.Quote(options.InitialResource), err)
		}
	case d.hasPool || options.ResourceOptional:
	case file.IsTable():
		file.Add(0, "a table does not say how large the pool is; give it with --initial-resource V, or name the table as jobs_file in a TOML instance")
	default:
		file.Add(1, "the key initial_resource is missing; add it, or give --initial-resource V")
	}
	config.Instance = d.finish()
	if d.source != file {
		return config, errors.Join(file.Err(), d.source.Err())
	}
	return config, file.Err()
}
