package sheet

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"path"
	"strings"

	"github.com/xuri/excelize/v2"

	"example.com/f2rp/internal/input"
)

// maxUnpacked is the limit in bytes on one part of a workbook, such as a sheet.
const maxUnpacked = 512 << 20

const damagedWorkbook = "; open it in a spreadsheet and save it again as .xlsx"

// workbook is what the sheets of an xlsx file share. The library streams a sheet
// without the types, formats and formulas of its cells, and holds the whole of it
// in memory to give them. So the XML is read here, and the library only shows cells.
type workbook struct {
	parts       map[string]*zip.File // by path, in lower case
	sheets      []Sheet
	strings     []string
	formats     [][]*NumberFormat // by style, and then by section
	recalculate bool              // the program that wrote it asks for every formula to be calculated
	from1904    bool              // dates count from 1904, not from 1900
	scratch     *excelize.File    // where a cell is put to see how it is shown
}

// link is an entry in a part's list of the parts that it uses.
type link struct {
	ID     string `xml:"Id,attr"`
	Type   string `xml:"Type,attr"`
	Target string `xml:"Target,attr"`
}

// worksheets checks the size of the content before it unpacks any.
func worksheets(f *input.File) ([]Sheet, error) {
	archive, err := zip.NewReader(bytes.NewReader(f.Data), int64(len(f.Data)))
	if err != nil {
		return nil, f.Fail(0, "this is not a whole workbook"+damagedWorkbook)
	}
	w := &workbook{parts: map[string]*zip.File{}, scratch: excelize.NewFile()}
	var total uint64
	for _, part := range archive.File {
		if total += part.UncompressedSize64; part.UncompressedSize64 > maxUnpacked || total > 4*maxUnpacked {
			return nil, f.Fail(0, "the workbook unpacks to more than the limit of 512 MiB for a sheet, "+
				"or 2 GiB in all; save the one sheet as CSV")
		}
		w.parts[strings.ToLower(strings.ReplaceAll(part.Name, `\`, "/"))] = part
	}
	if err := w.readIndex(); err != nil || len(w.sheets) == 0 {
		return nil, f.Fail(0, "this is not a workbook that can be read"+damagedWorkbook)
	}
	return w.sheets, nil
}

// readIndex reads the list of sheets, and the strings and formats that their cells refer to.
func (w *workbook) readIndex() error {
	main := "xl/workbook.xml"
	outer, _ := w.links("") // without them, the usual path is tried
	for _, l := range outer {
		if path.Base(l.Type) == "officeDocument" {
			main = l.Target
		}
	}
	var index struct {
		Sheets []struct {
			Name  string `xml:"name,attr"`
			State string `xml:"state,attr"`
			ID    string `xml:"id,attr"`
		} `xml:"sheets>sheet"`
		Properties struct {
			From1904 bool `xml:"date1904,attr"`
		} `xml:"workbookPr"`
		Calculation struct {
			OnLoad    bool `xml:"fullCalcOnLoad,attr"`
			Completed bool `xml:"calcCompleted,attr"`
		} `xml:"calcPr"`
	}
	index.Calculation.Completed = true // unless it says otherwise
	links, err := w.links(main)
	err = errors.Join(err, unmarshalPart(w, main, &index))
	w.recalculate, w.from1904 = index.Calculation.OnLoad || !index.Calculation.Completed, index.Properties.From1904
	targets := map[string]string{}
	for _, l := range links {
		switch targets[l.ID] = l.Target; {
		case w.parts[strings.ToLower(l.Target)] == nil: // which matters only if a cell refers to it
		case path.Base(l.Type) == "sharedStrings" && w.strings == nil:
			err = errors.Join(err, w.readStrings(l.Target))
		case path.Base(l.Type) == "styles" && w.formats == nil:
			err = errors.Join(err, w.readFormats(l.Target))
		}
	}
	for _, s := range index.Sheets {
		hidden := s.State != "" && s.State != "visible"
		w.sheets = append(w.sheets, Sheet{Name: s.Name, Hidden: hidden, Rows: w.rows(targets[s.ID])})
	}
	return errors.Join(err, w.scratch.SetWorkbookProps(&excelize.WorkbookPropsOptions{Date1904: &w.from1904}))
}

// links returns the parts that a part uses, each with its whole path.
func (w *workbook) links(part string) ([]link, error) {
	var list struct {
		Links []link `xml:"Relationship"`
	}
	folder, name := path.Split(part)
	err := unmarshalPart(w, folder+"_rels/"+name+".rels", &list)
	for i, l := range list.Links {
		target, absolute := strings.CutPrefix(strings.ReplaceAll(l.Target, `\`, "/"), "/")
		if !absolute {
			target = path.Join(folder, target)
		}
		list.Links[i].Target = target
	}
	return list.Links, err
}

func (w *workbook) open(name string) (io.Reader, error) {
	part, ok := w.parts[strings.ToLower(name)]
	if !ok {
		return nil, errors.New("a part is missing")
	}
	return part.Open() // it is in memory, and needs no closing
}

func unmarshalPart[T any](w *workbook, name string, into *T) error {
	part, err := w.open(name)
	if err != nil {
		return err
	}
	return xml.NewTokenDecoder(standardContent{xml.NewDecoder(part)}).Decode(into)
}

// ownContent is the element in which one program adds content for itself. A Fallback follows, for all others.
const ownContent = "Choice"

// standardContent is XML without its ownContent.
type standardContent struct{ decoder *xml.Decoder }

func (s standardContent) Token() (xml.Token, error) {
	for {
		token, err := s.decoder.Token()
		var name string
		switch token := token.(type) {
		case xml.StartElement:
			name = token.Name.Local
		case xml.EndElement:
			name = token.Name.Local
		}
		switch name {
		case ownContent:
			_ = s.decoder.Skip() // the next token has the same error
		case "AlternateContent", "Fallback":
		default:
			return token, err
		}
	}
}

func (w *workbook) readStrings(name string) error {
	part, err := w.open(name)
	for decoder := xml.NewDecoder(part); err == nil; {
		var token xml.Token
		token, err = decoder.RawToken()
		if start, ok := token.(xml.StartElement); ok && (start.Name.Local == "si" || start.Name.Local == ownContent) {
			var text content
			if text, err = readContent(decoder); start.Name.Local == "si" {
				w.strings = append(w.strings, text.text)
			}
		}
	}
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}
