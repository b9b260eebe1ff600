; The installer's own texts. It speaks the language of Windows, or else the first.

!insertmacro MUI_LANGUAGE English
!insertmacro MUI_LANGUAGE Turkish

LangString ABOUT ${LANG_ENGLISH} "${APP} plans export deliveries from an Excel workbook. \
    It is installed for you alone, and needs neither administrator rights nor a network."
LangString ABOUT ${LANG_TURKISH} "${APP}, ihracat sevkiyatlarını bir Excel çalışma kitabından planlar. \
    Yalnızca sizin için kurulur; yönetici yetkisi ya da ağ bağlantısı gerektirmez."

LangString REMOVAL ${LANG_ENGLISH} "${APP} will be removed. Your workbooks and settings stay."
LangString REMOVAL ${LANG_TURKISH} "${APP} kaldırılacak. Çalışma kitaplarınız ve ayarlarınız kalır."

LangString RUNNING ${LANG_ENGLISH} "${APP} is running. Save your work, close it, and press Retry."
LangString RUNNING ${LANG_TURKISH} "${APP} açık. Çalışmanızı kaydedin, uygulamayı kapatın ve Yeniden Dene düğmesine basın."

LangString STILL_RUNNING ${LANG_ENGLISH} "${APP} is still running. Nothing was changed."
LangString STILL_RUNNING ${LANG_TURKISH} "${APP} hâlâ açık. Hiçbir şey değiştirilmedi."

LangString READ_ONLY ${LANG_ENGLISH} "You cannot write to $INSTDIR. Run the installer again and choose another folder."
LangString READ_ONLY ${LANG_TURKISH} "$INSTDIR klasörüne yazamıyorsunuz. Kurulumu yeniden başlatıp başka bir klasör seçin."

LangString UNCHANGED ${LANG_ENGLISH} "Nothing was changed."
LangString UNCHANGED ${LANG_TURKISH} "Hiçbir şey değiştirilmedi."

LangString REMOVING_EARLIER ${LANG_ENGLISH} "Removing the earlier version"
LangString REMOVING_EARLIER ${LANG_TURKISH} "Önceki sürüm kaldırılıyor"

LangString COMPILING ${LANG_ENGLISH} "Compiling the solver for this processor. This takes a minute or two, once."
LangString COMPILING ${LANG_TURKISH} "Çözücü bu işlemci için derleniyor. Bu, bir kereye mahsus bir iki dakika sürer."

LangString COMPILING_LATER ${LANG_ENGLISH} "The app will compile the solver when it first needs it."
LangString COMPILING_LATER ${LANG_TURKISH} "Uygulama, çözücüyü ilk gerektiğinde derleyecek."

LangString COPYING ${LANG_ENGLISH} "Copying files"
LangString COPYING ${LANG_TURKISH} "Dosyalar kopyalanıyor"

LangString REMOVING ${LANG_ENGLISH} "Removing files"
LangString REMOVING ${LANG_TURKISH} "Dosyalar kaldırılıyor"

LangString SHORTCUT ${LANG_ENGLISH} "Desktop shortcut"
LangString SHORTCUT ${LANG_TURKISH} "Masaüstü kısayolu"

LangString WORKBOOK ${LANG_ENGLISH} "Workbook"
LangString WORKBOOK ${LANG_TURKISH} "Çalışma kitabı"

LangString OLD_WINDOWS ${LANG_ENGLISH} "${APP} needs Windows 10 or later. Install it anyway?"
LangString OLD_WINDOWS ${LANG_TURKISH} "${APP} için Windows 10 ya da üstü gerekir. Yine de kurulsun mu?"
