; A per-user installer. packaging/build defines VERSION, NUMBERS, PAYLOAD, KILOBYTES, REMOVALS, ICON and OUTPUT.
; Switches: /S is silent, /DESKTOP adds the desktop shortcut, and /D=FOLDER, last and unquoted, sets the folder.

Target amd64-unicode
RequestExecutionLevel user
ManifestDPIAware true
SetCompressor zlib ; LZMA packs tighter, but is several times slower to build and to install
AllowSkipFiles off

!include FileFunc.nsh
!include LogicLib.nsh
!include MUI2.nsh
!include Sections.nsh
!include WinVer.nsh

!define APP "MDVRP Desktop"
!define EXE "mdvrp-desktop.exe"
!define PROGID "MDVRPDesktop.Workbook"
!define CLASSES "Software\Classes"
!define ENTRY "Software\Microsoft\Windows\CurrentVersion\Uninstall\MDVRPDesktop"
!define APP_PATH "Software\Microsoft\Windows\CurrentVersion\App Paths\${EXE}"
!define OPEN '"$INSTDIR\${EXE}" "%1"'
!define FAILED 2

Name "${APP}"
OutFile "${OUTPUT}"
InstallDir "$LOCALAPPDATA\Programs\${APP}"
InstallDirRegKey HKCU "${ENTRY}" InstallLocation
BrandingText "${APP} ${VERSION}"

VIProductVersion "${NUMBERS}"
VIAddVersionKey ProductName "${APP}"
VIAddVersionKey ProductVersion "${VERSION}"
VIAddVersionKey FileDescription "${APP} installer"
VIAddVersionKey FileVersion "${VERSION}"
VIAddVersionKey LegalCopyright "See THIRD-PARTY-NOTICES.txt for the bundled software"

!define MUI_ICON "${ICON}"
!define MUI_UNICON "${ICON}"
!define MUI_COMPONENTSPAGE_NODESC
!define MUI_COMPONENTSPAGE_TEXT_TOP "$(ABOUT)"
!define MUI_FINISHPAGE_RUN "$INSTDIR\${EXE}"
!define MUI_UNCONFIRMPAGE_TEXT_TOP "$(REMOVAL)"
!insertmacro MUI_PAGE_COMPONENTS
!insertmacro MUI_PAGE_DIRECTORY
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!include texts.nsh

!macro Fail text
    SetErrorLevel ${FAILED}
    Abort "${text}"
!macroend

; Every process of the app has this library loaded, and Windows lets nobody write to a loaded library.
!macro WaitUntilClosed folder
    ${DoWhile} ${FileExists} "${folder}\python313.dll"
        ClearErrors
        FileOpen $0 "${folder}\python313.dll" a
        ${IfNot} ${Errors}
            FileClose $0
            ${Break}
        ${EndIf}
        ${IfNot} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION "$(RUNNING)" /SD IDCANCEL IDRETRY`
            !insertmacro Fail "$(STILL_RUNNING)"
        ${EndIf}
    ${Loop}
!macroend

!macro ForEachExtension action
    !insertmacro ${action} .xlsx
    !insertmacro ${action} .xlsm
    !insertmacro ${action} .xls
    !insertmacro ${action} .ods
!macroend

; The extension's default value is left alone, so a double-click still opens Excel.
!macro OfferOpenWith extension
    WriteRegStr HKCU "${CLASSES}\${extension}\OpenWithProgids" "${PROGID}" ""
    WriteRegStr HKCU "${CLASSES}\Applications\${EXE}\SupportedTypes" "${extension}" ""
!macroend

!macro WithdrawOpenWith extension
    DeleteRegValue HKCU "${CLASSES}\${extension}\OpenWithProgids" "${PROGID}"
    DeleteRegKey /ifempty HKCU "${CLASSES}\${extension}\OpenWithProgids"
    DeleteRegKey /ifempty HKCU "${CLASSES}\${extension}"
!macroend

!macro TellTheShell
    System::Call "shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)" ; SHCNE_ASSOCCHANGED
!macroend

Function CheckFolder
    CreateDirectory "$INSTDIR"
    ClearErrors
    GetTempFileName $0 "$INSTDIR"
    ${If} ${Errors}
        MessageBox MB_ICONSTOP "$(READ_ONLY)" /SD IDOK
        !insertmacro Fail "$(UNCHANGED)"
    ${EndIf}
    Delete $0
FunctionEnd

; Only the earlier version's uninstaller knows that version's files.
Function RemoveEarlierVersion
    ReadRegStr $1 HKCU "${ENTRY}" InstallLocation
    ${If} $1 != ""
    ${AndIf} ${FileExists} "$1\uninstall.exe"
        !insertmacro WaitUntilClosed $1
        DetailPrint "$(REMOVING_EARLIER)"
        ExecWait '"$1\uninstall.exe" /S _?=$1'
        Delete "$1\uninstall.exe"
        RMDir $1
    ${EndIf}
FunctionEnd

; The code suits this PC's processor, and goes into the user's cache folder. A failure costs only a wait later.
Function CompileSolver
    DetailPrint "$(COMPILING)"
    SetDetailsPrint listonly
    nsExec::ExecToLog '"$INSTDIR\mdvrp.exe" prepare'
    Pop $0
    SetDetailsPrint both
    ${If} $0 != 0
        DetailPrint "$(COMPILING_LATER)"
    ${EndIf}
FunctionEnd

Section "${APP}"
    SectionIn RO
    Call CheckFolder
    !insertmacro WaitUntilClosed $INSTDIR
    Call RemoveEarlierVersion

    SetOutPath "$INSTDIR"
    WriteUninstaller "$INSTDIR\uninstall.exe"
    WriteRegStr HKCU "${ENTRY}" DisplayName "${APP}"
    WriteRegStr HKCU "${ENTRY}" DisplayVersion "${VERSION}"
    WriteRegStr HKCU "${ENTRY}" DisplayIcon "$INSTDIR\${EXE}"
    WriteRegStr HKCU "${ENTRY}" InstallLocation "$INSTDIR"
    WriteRegStr HKCU "${ENTRY}" UninstallString '"$INSTDIR\uninstall.exe"'
    WriteRegStr HKCU "${ENTRY}" QuietUninstallString '"$INSTDIR\uninstall.exe" /S'
    WriteRegDWORD HKCU "${ENTRY}" EstimatedSize ${KILOBYTES}
    WriteRegDWORD HKCU "${ENTRY}" NoModify 1
    WriteRegDWORD HKCU "${ENTRY}" NoRepair 1

    DetailPrint "$(COPYING)"
    SetDetailsPrint none
    File /r "${PAYLOAD}/*"
    SetDetailsPrint both

    CreateShortcut "$SMPROGRAMS\${APP}.lnk" "$INSTDIR\${EXE}"
    WriteRegStr HKCU "${APP_PATH}" "" "$INSTDIR\${EXE}"
    WriteRegStr HKCU "${CLASSES}\${PROGID}" "" "$(WORKBOOK)"
    WriteRegNone HKCU "${CLASSES}\${PROGID}" AllowSilentDefaultTakeOver ; means: never pick this as the default
    WriteRegStr HKCU "${CLASSES}\${PROGID}\DefaultIcon" "" "$INSTDIR\${EXE},0"
    WriteRegStr HKCU "${CLASSES}\${PROGID}\shell\open\command" "" '${OPEN}'
    WriteRegStr HKCU "${CLASSES}\Applications\${EXE}" FriendlyAppName "${APP}"
    WriteRegStr HKCU "${CLASSES}\Applications\${EXE}\shell\open\command" "" '${OPEN}'
    !insertmacro ForEachExtension OfferOpenWith
    !insertmacro TellTheShell
    Call CompileSolver
SectionEnd

Section /o "$(SHORTCUT)" DESKTOP_SECTION
    CreateShortcut "$DESKTOP\${APP}.lnk" "$INSTDIR\${EXE}"
    WriteRegDWORD HKCU "${ENTRY}" DesktopShortcut 1
SectionEnd

Function .onInit
    ${IfNot} ${AtLeastWin10}
        MessageBox MB_YESNO|MB_ICONEXCLAMATION "$(OLD_WINDOWS)" /SD IDYES IDYES +2
        Abort
    ${EndIf}
    ReadRegDWORD $1 HKCU "${ENTRY}" DesktopShortcut
    ${GetParameters} $0
    ClearErrors
    ${GetOptions} $0 /DESKTOP $0
    ${IfNot} ${Errors}
    ${OrIf} $1 = 1
        !insertmacro SelectSection ${DESKTOP_SECTION}
    ${EndIf}
FunctionEnd

Section Uninstall
    !insertmacro WaitUntilClosed $INSTDIR
    SetOutPath "$TEMP"
    DetailPrint "$(REMOVING)"
    SetDetailsPrint none
    !include "${REMOVALS}"
    SetDetailsPrint both
    Delete "$INSTDIR\uninstall.exe"
    RMDir "$INSTDIR"

    Delete "$SMPROGRAMS\${APP}.lnk"
    ReadRegDWORD $0 HKCU "${ENTRY}" DesktopShortcut
    ${If} $0 = 1
        Delete "$DESKTOP\${APP}.lnk"
    ${EndIf}
    !insertmacro ForEachExtension WithdrawOpenWith
    DeleteRegKey HKCU "${CLASSES}\Applications\${EXE}"
    DeleteRegKey HKCU "${CLASSES}\${PROGID}"
    DeleteRegKey HKCU "${APP_PATH}"
    DeleteRegKey HKCU "${ENTRY}"
    !insertmacro TellTheShell
SectionEnd
