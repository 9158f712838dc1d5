"""The one model inside a zip file."""

import io
import zlib
from pathlib import PurePosixPath
from typing import TYPE_CHECKING

from ifcconncheck.errors import AuditError

if TYPE_CHECKING:
    from zipfile import ZipInfo

MAX_BYTES = 2_000_000_000  # of a model, once unzipped
MAX_ZIP_NESTING = 3

_MODELS = (".ifc", ".ifczip")
_OTHERWISE = (".zip", ".ifcxml")


def unzipped(data: bytes, name: str) -> tuple[bytes, str]:
    """The model's bytes and its name in the zip. What is not a zip comes back as it is, with no name."""
    inner = ""
    for _ in range(MAX_ZIP_NESTING + 1):
        if not data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
            return data, inner
        data, inner = _extract(data, name)
    raise AuditError(f"{name}: zips are nested more than {MAX_ZIP_NESTING} deep. Unzip the model first.")


def _extract(data: bytes, name: str) -> tuple[bytes, str]:
    import zipfile  # slow to import, and most models are not zipped

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            entry = _only_model(archive.infolist(), name)
            if entry.flag_bits & 1:
                raise AuditError(f"{name}: the zip is encrypted. Unzip the model with its password first.")
            # Only these two methods can be stopped at the size that the zip declares.
            if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise AuditError(f"{name}: the zip is not compressed with Deflate. Unzip the model first.")
            if entry.file_size > MAX_BYTES:
                raise AuditError(
                    f"{name}: it unzips to {entry.file_size / 1e9:.1f} GB, over the limit of "
                    f"{MAX_BYTES / 1e9:g} GB. Export the steel alone, or one phase at a time."
                )
            with archive.open(entry) as file:
                return file.read(entry.file_size + 1), entry.filename
    except (
        zipfile.BadZipFile,
        zlib.error,
        EOFError,
        OSError,
        ValueError,
        NotImplementedError,
        OverflowError,
    ):
        raise AuditError(f"{name}: the zip is damaged or cut short. Copy or export it again.") from None


def _only_model(entries: list["ZipInfo"], name: str) -> "ZipInfo":
    # macOS adds a shadow named ._x for each file.
    files = [entry for entry in entries if not PurePosixPath(entry.filename).name.startswith("._")]
    for suffixes in (_MODELS, _OTHERWISE):
        models = [entry for entry in files if entry.filename.lower().endswith(suffixes)]
        if len(models) == 1:
            return models[0]
        if models:
            some = ", ".join(repr(entry.filename) for entry in models[:3]) + (", ..." if models[3:] else "")
            raise AuditError(f"{name}: the zip holds {len(models)} models ({some}). Unzip it and name them.")
    raise AuditError(f"{name}: the zip holds no .ifc file. Export the model as IFC.")
