/* For the test alone. Wine 8 lacks Windows 10's bcryptprimitives.dll, from which python-calamine takes random bytes. */

#include <windows.h>

#include <ntsecapi.h>

__declspec(dllexport) BOOL WINAPI ProcessPrng(PBYTE data, SIZE_T size) {
    return RtlGenRandom(data, (ULONG)size);
}
