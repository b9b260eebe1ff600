"""A sentence that floats over the foot of the window for a while, and takes no room from the work."""

from PySide6.QtCore import QEvent, QObject, Qt, QTimer
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QLabel, QWidget

from mdvrp_desktop.ui.theme import LARGE

_WIDEST = 620
_LEAST_MS, _MS_PER_LETTER = 3000, 50


class Toast(QLabel):
    def __init__(self, window: QWidget) -> None:
        super().__init__(window, textFormat=Qt.TextFormat.PlainText, wordWrap=True)
        self.setObjectName("toast")
        self._window = window
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self.hide)
        window.installEventFilter(self)
        self.hide()

    def say(self, text: str) -> None:
        if text:
            self.setText(text)
            self._place()
            self.show()
            self.raise_()
            self._timer.start(_LEAST_MS + _MS_PER_LETTER * len(text))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.hide()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize:
            self._place()
        return False

    def _place(self) -> None:
        self.ensurePolished()
        width = min(_WIDEST, self.fontMetrics().horizontalAdvance(self.text()) + 3 * LARGE)
        height = self.heightForWidth(width)
        # On the right, clear of the list of problems, which it often speaks of.
        corner = self._window.rect().bottomRight()
        self.setGeometry(corner.x() - width - 2 * LARGE, corner.y() - height - 2 * LARGE, width, height)
