package input

import (
	"bytes"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// decode returns text as UTF-8 with no byte-order mark and with \n line ends.
// What is neither marked nor valid UTF-8 is taken for Windows-1252, unless it
// plainly is not; then foreign is the first line that shows it.
func decode(data []byte) (text []byte, foreign int) {
	var source encoding.Encoding
	switch starts := func(prefix string) bool { return bytes.HasPrefix(data, []byte(prefix)) }; {
	case starts("\xff\xfe\x00\x00"), starts("\x00\x00\xfe\xff"):
		source = utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case starts("\xff\xfe"), len(data) > 1 && data[0] != 0 && data[1] == 0:
		source = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case starts("\xfe\xff"), len(data) > 1 && data[0] == 0 && data[1] != 0:
		source = unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	default:
		if data = bytes.TrimPrefix(data, []byte("\ufeff")); !utf8.Valid(data) {
			source, foreign = charmap.Windows1252, foreignLine(data)
		}
	}
	if source != nil {
		data, _ = source.NewDecoder().Bytes(data) // these decoders replace what they cannot read
	}
	data = bytes.TrimRight(bytes.TrimLeft(data, "\ufeff"), "\x1a")
	if bytes.IndexByte(data, '\r') >= 0 {
		data = bytes.ReplaceAll(bytes.ReplaceAll(data, []byte("\r\n"), []byte("\n")), []byte("\r"), []byte("\n"))
	}
	return data, foreign
}

// foreignLine returns the first line that Western text in Windows-1252 would not
// have, or 0. Other code pages give long runs of high bytes, or ones that are
// unused or rare in it, and damaged UTF-8 still has its accents in pairs of bytes.
func foreignLine(data []byte) int {
	const longestRun = 3
	line, run := 1, 0
	for i, b := range data {
		if run++; b < utf8.RuneSelf {
			run = 0
		}
		_, size := utf8.DecodeRune(data[i:])
		switch {
		case b == '\n':
			line++
		case run > longestRun, run > 0 && bytes.IndexByte([]byte{0x81, 0x83, 0x8d, 0x8f, 0x90, 0x9d}, b) >= 0,
			b == 0xc3 && size == 2:
			return line
		}
	}
	return 0
}
