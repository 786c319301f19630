package input

import (
	"archive/zip"
	"bytes"
	"slices"
	"strings"
)

// This file names the kinds of file that people have and that are not read.

const (
	saveAs    = "; save it as .xlsx or CSV"
	copyTable = "; copy its table into a spreadsheet, and save that as .xlsx or CSV"
	unpack    = "; unpack it, and give the file inside"
)

// mark is a sign of a kind of file, and the message for that kind.
type mark struct{ sign, message string }

// firstBytes are how files begin.
var firstBytes = []mark{
	{"\xd0\xcf\x11\xe0", "this is an old .xls workbook, or one with a password; save it as plain .xlsx or CSV"},
	{"%PDF-", "this is a PDF document" + copyTable},
	{`{\rtf`, "this is a document in Rich Text" + copyTable},
	{"\x1f\x8b", "this is packed with gzip" + unpack},
	{"\xfd7zXZ", "this is packed with xz" + unpack},
	{"7z\xbc\xaf", "this is a 7-Zip archive" + unpack},
	{"PAR1\x15", "this is a Parquet file; export its table as CSV"},
	{"SQLite format 3\x00", "this is an SQLite database; export its table as CSV"},
}

var zipSignature = []byte("PK\x03\x04")

// zipParts are how the paths in zip archives end. A workbook has no message.
var zipParts = []mark{
	{"workbook.bin", "this is a binary .xlsb workbook" + saveAs},
	{"word/document.xml", "this is a Word document" + copyTable},
	{"ppt/presentation.xml", "this is a PowerPoint presentation" + copyTable},
	{"[content_types].xml", ""},
	{"workbook.xml", ""},
	{"content.xml", "this is an OpenDocument file, such as LibreOffice's .ods" + saveAs},
	{".iwa", "this is a file of Apple's Numbers; export it as .xlsx or CSV"},
	{".xml", ""},
}

// otherBinary says what a file is if that is plain from its bytes and it is not read, or returns "".
func otherBinary(data []byte) string {
	for _, m := range firstBytes {
		if bytes.HasPrefix(data, []byte(m.sign)) {
			return m.message
		}
	}
	if !bytes.HasPrefix(data, zipSignature) {
		return ""
	}
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return "" // reading it as a workbook says that it is damaged
	}
	for _, m := range zipParts {
		hasSign := func(part *zip.File) bool { return strings.HasSuffix(strings.ToLower(part.Name), m.sign) }
		if slices.ContainsFunc(archive.File, hasSign) {
			return m.message
		}
	}
	return "this is a zip archive" + unpack
}

func isFenced(text []byte) bool {
	text, fence := bytes.TrimSpace(text), []byte("```")
	return bytes.HasPrefix(text, fence) && bytes.HasSuffix(text, fence)
}
