/* Runs CODE in the CPython beside it. Being the process itself, it gives the taskbar the app's name and icon. */

#include <stdlib.h>
#include <string.h>
#include <windows.h>

#include "launcher.h"

typedef int (*PythonMain)(int, wchar_t **);

int wmain(int count, wchar_t **arguments) {
    HMODULE python = LoadLibraryExW(L"python313.dll", NULL, LOAD_LIBRARY_SEARCH_DEFAULT_DIRS);
    PythonMain python_main = python ? (PythonMain)(void *)GetProcAddress(python, "Py_Main") : NULL;
    wchar_t **extended = calloc(count + 3, sizeof *extended);
    if (!python_main || !extended) {
        MessageBoxW(NULL, L"Some of the app's files are missing. Install it again.", L"MDVRP Desktop", MB_ICONERROR);
        return 1;
    }
    extended[0] = arguments[0];
    extended[1] = L"-c";
    extended[2] = CODE;
    memcpy(extended + 3, arguments + 1, (count - 1) * sizeof *extended);
    return python_main(count + 2, extended);
}
