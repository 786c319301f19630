// Go's runtime takes random bytes from ProcessPrng in bcryptprimitives.dll, which Wine 8 lacks.
// try-windows.sh builds that DLL from this file. It is no part of any package.
#include <windows.h>

// The exported name of RtlGenRandom, in advapi32.dll.
BOOLEAN NTAPI SystemFunction036(PVOID buffer, ULONG length);

__declspec(dllexport) BOOL WINAPI ProcessPrng(PBYTE buffer, SIZE_T length) {
	return SystemFunction036(buffer, (ULONG)length);
}
