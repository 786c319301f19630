package library

import (
	"fmt"
	"path/filepath"

	"golang.org/x/sys/windows"
)

// visualCPP is Microsoft's Visual C++ runtime. The library links to it, and
// neither its wheel nor a new Windows has it.
var visualCPP = []string{"vcruntime140.dll", "vcruntime140_1.dll", "msvcp140.dll"}

// checkRuntime reports a part of the C++ runtime that the library at path would
// not find. Windows itself says only that some module is missing.
func checkRuntime(path string) error {
	for _, name := range visualCPP {
		if isFile(filepath.Join(filepath.Dir(path), name)) {
			continue
		}
		handle, err := windows.LoadLibraryEx(name, 0, windows.LOAD_LIBRARY_SEARCH_DEFAULT_DIRS)
		if err != nil {
			return fmt.Errorf("%w: it needs Microsoft's Visual C++ runtime, and %s is missing; "+
				"install the runtime from https://aka.ms/vs/17/release/vc_redist.x64.exe", ErrMissing, name)
		}
		_ = windows.FreeLibrary(handle) // it does no harm if it stays loaded
	}
	return nil
}
