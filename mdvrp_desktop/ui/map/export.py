"""The map as a picture to send on."""

from pathlib import Path

from PySide6.QtCore import QIODevice, QSaveFile, QSizeF
from PySide6.QtGui import QImage, QImageWriter

from mdvrp_desktop.ui.map.canvas import Canvas, fitted_box
from mdvrp_desktop.ui.map.frame import Frame
from mdvrp_desktop.ui.map.painting import Picture, Sheet
from mdvrp_desktop.ui.selection import Picked

_SIZE = QSizeF(1400, 900)
_SHARPNESS = 2.0


def map_image(canvas: Canvas, selection: Picked) -> QImage | None:
    """What the canvas shows, at a size of its own, so that a small window still gives a good picture."""
    scene = canvas.map_scene
    if scene is None:
        return None
    if canvas.fitted:
        frame = Frame(scene, fitted_box(scene, scene.extent(), _SIZE), _SIZE)
    else:
        frame = Frame(scene, canvas.box.shaped(_SIZE.width() / _SIZE.height()), _SIZE)
    image = Picture(Sheet(frame, _SHARPNESS), selection).image
    image.setDevicePixelRatio(1.0)
    return image


def save_image(image: QImage, path: Path) -> None:
    """Raises OSError, and leaves any earlier file as it was."""
    file = QSaveFile(str(path))
    if not file.open(QIODevice.OpenModeFlag.WriteOnly):
        raise OSError(file.errorString())
    writer = QImageWriter(file, path.suffix[1:].lower().encode())
    if path.suffix.lower() != ".png":
        writer.setQuality(92)
    if not writer.write(image):
        raise OSError(writer.errorString())
    if not file.commit():
        raise OSError(file.errorString())
