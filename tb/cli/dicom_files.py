"""Writes DICOM files from the standard, with no library."""
import struct
from pathlib import Path

import numpy as np

CT_IMAGE = "1.2.840.10008.5.1.4.1.1.2"
IMPLICIT, EXPLICIT, BIG_ENDIAN = "1.2.840.10008.1.2", "1.2.840.10008.1.2.1", "1.2.840.10008.1.2.2"
NUMBERS = {"US": "H", "SS": "h", "UL": "I", "FD": "d"}
TAGS = {name: (int(tag, 16), kind) for name, tag, kind in map(str.split, """\
GroupLength 00020000 UL, MediaClass 00020002 UI, MediaInstance 00020003 UI, Syntax 00020010 UI,
ImageType 00080008 CS, SOPClassUID 00080016 UI, SOPInstanceUID 00080018 UI,
AcquisitionTime 00080032 TM, Modality 00080060 CS, SeriesDescription 0008103e LO,
SliceThickness 00180050 DS, EchoTime 00180081 DS, SpacingBetweenSlices 00180088 DS,
TriggerTime 00181060 DS, FrameTime 00181063 DS, GantryDetectorTilt 00181120 DS,
ImagerPixelSpacing 00181164 DS, SliceLocationVector 00182005 DS, UltrasoundRegions 00186011 SQ,
UnitsX 00186024 US, UnitsY 00186026 US, DeltaX 0018602c FD, DeltaY 0018602e FD,
SiemensCreator 00190010 LO, ImagesInMosaic 0019100a US, SeriesInstanceUID 0020000e UI,
AcquisitionNumber 00200012 IS, InstanceNumber 00200013 IS, ImagePositionPatient 00200032 DS,
ImageOrientationPatient 00200037 DS, TemporalPositionIdentifier 00200100 IS,
SliceLocation 00201041 DS, FrameContent 00209111 SQ, PlanePosition 00209113 SQ,
PlaneOrientation 00209116 SQ, TemporalPositionIndex 00209128 UL, ConcatenationUID 00209161 UI,
SamplesPerPixel 00280002 US, PhotometricInterpretation 00280004 CS, NumberOfFrames 00280008 IS,
Rows 00280010 US, Columns 00280011 US, PixelSpacing 00280030 DS, PixelAspectRatio 00280034 IS,
BitsAllocated 00280100 US, BitsStored 00280101 US, HighBit 00280102 US,
PixelRepresentation 00280103 US, PixelPaddingValue 00280120 SS, PixelPaddingRangeLimit 00280121 SS,
RescaleIntercept 00281052 DS, RescaleSlope 00281053 DS, ModalityLUT 00283000 SQ,
LUTDescriptor 00283002 SS, LUTData 00283006 OW, PixelMeasures 00289110 SQ,
PixelValueTransformation 00289145 SQ, CsaCreator 00290010 LO, CsaImageHeader 00291010 OB,
RealWorldValueMapping 00409096 SQ, RealWorldValueSlope 00409225 FD, DetectorInformation 00540022 SQ,
TimeSlotVector 00540070 US, SliceVector 00540080 US, AngularViewVector 00540090 US,
IconImage 00880200 SQ, GridFrameOffsetVector 3004000c DS, DoseGridScaling 3004000e DS,
SharedGroups 52009229 SQ, PerFrameGroups 52009230 SQ, FloatPixelData 7fe00008 OF,
PixelData 7fe00010 OW""".split(","))}


def encode(attributes, syntax=EXPLICIT):
    """A value is bytes, an array, numbers, texts, or a list of items. None is absent."""
    order = ">" if syntax == BIG_ENDIAN else "<"
    out = []
    for name in sorted(attributes, key=TAGS.get):
        (tag, kind), value = TAGS[name], attributes[name]
        if value is None:
            continue
        if kind == "SQ":
            items = [encode(item, syntax) for item in value]
            value = b"".join(struct.pack(order + "2HI", 0xFFFE, 0xE000, len(item)) + item
                             for item in items)
        elif kind in NUMBERS:
            value = np.array(value, order + NUMBERS[kind]).tobytes()
        elif isinstance(value, np.ndarray) and kind[0] == "O":
            value = value.astype(value.dtype.newbyteorder(order)).tobytes()
        elif not isinstance(value, bytes):
            value = "\\".join(map(str, np.atleast_1d(value))).encode()
        value += (b"\0" if kind in ("UI", "OW", "OB") else b" ") * (len(value) % 2)
        length = "I" if syntax == IMPLICIT else "2xI" if kind[0] == "O" or kind == "SQ" else "H"
        out += [struct.pack(order + "2H", *divmod(tag, 1 << 16)),
                b"" if syntax == IMPLICIT else kind.encode(),
                struct.pack(order + length, len(value)), value]
    return b"".join(out)


def dicom(attributes, syntax=EXPLICIT, preamble=True):
    meta = encode({"MediaClass": attributes["SOPClassUID"], "Syntax": syntax,
                   "MediaInstance": attributes.get("SOPInstanceUID", "1.2")})
    start = bytes(128) + b"DICM" + encode({"GroupLength": len(meta)}) + meta
    return start * preamble + encode(attributes, syntax)


def image(pixels, position, number, series="1.2.3", syntax=EXPLICIT, preamble=True, **more):
    """A CT image, with a frame for each z if the pixels have three axes."""
    bits = 8 * pixels.itemsize
    return dicom({
        "SOPClassUID": CT_IMAGE, "SOPInstanceUID": f"{series}.{number}", "Modality": "CT",
        "SeriesInstanceUID": series, "InstanceNumber": number, "ImagePositionPatient": position,
        "ImageOrientationPatient": (1, 0, 0, 0, 1, 0), "SamplesPerPixel": 1,
        "PhotometricInterpretation": "MONOCHROME2", "PixelSpacing": (2, 0.5),
        "NumberOfFrames": len(pixels) if pixels.ndim == 3 else None, "Rows": pixels.shape[-2],
        "Columns": pixels.shape[-1], "BitsAllocated": bits, "BitsStored": bits, "HighBit": bits - 1,
        "PixelRepresentation": int(pixels.dtype.kind == "i"),
        "FloatPixelData" if pixels.dtype.kind == "f" else "PixelData": pixels, **more,
    }, syntax, preamble)


def enhanced(slices, number=1, **more):
    """One file with a frame for each (pixels, position, slope, time step)."""
    groups = [{"PlanePosition": [{"ImagePositionPatient": position}],
               "PixelValueTransformation": [{"RescaleSlope": slope, "RescaleIntercept": 0}],
               "FrameContent": [{"TemporalPositionIndex": step}]}
              for _, position, slope, step in slices]
    shared = {"PixelMeasures": [{"PixelSpacing": (2, 0.5)}], "PlaneOrientation": [
        {"ImageOrientationPatient": more.pop("ImageOrientationPatient", (1, 0, 0, 0, 1, 0))}]}
    return image(np.array([each[0] for each in slices]), None, number, **{
        "SOPClassUID": CT_IMAGE + ".1", "PixelSpacing": None, "ImageOrientationPatient": None,
        "SharedGroups": [shared], "PerFrameGroups": groups, **more})


def csa_header(**fields):
    """Siemens's private list of named values, each with room for six."""
    out = b"SV10\4\3\2\1" + struct.pack("<2I", len(fields), 77)
    for name, values in fields.items():
        out += struct.pack("<64si4s3i", name.encode(), len(values), b"DS", 3, 6, 77)
        for text in [f"{value}\0".encode() for value in values] + [b""] * (6 - len(values)):
            out += struct.pack("<4i", len(text), len(text), 77, len(text))
            out += text + bytes(-len(text) % 4)
    return out


def write_series(folder, voxels, name="IM", step=(0, 0, 3), first=0, **fields):
    """Five slices, whose names and instance numbers are both out of order."""
    Path(folder).mkdir(exist_ok=True, parents=True)
    for z, number in enumerate([3, 1, 5, 2, 4]):
        position = [(z - 2) * each for each in step]
        Path(folder, f"{name}{number}").write_bytes(
            image(voxels[z], position, first + number, **fields))
    return folder
