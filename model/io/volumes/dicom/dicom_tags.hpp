// The attributes that decide a DICOM volume, under the standard's keywords.
#pragma once

#include <cstdint>

namespace cubesim::io::dicom {

struct Tag {
  std::uint32_t code;
  const char* name;
};

// Group 1 is in no file. The GDCM module reports in it what it found out.
inline constexpr Tag kNextFrame{0x00010001, "the start of a frame's own attributes"};
inline constexpr Tag kFault{0x00010002, "why the pixels cannot be read"};
inline constexpr Tag kPixelOffset{0x00010003, "where plain little-endian pixels start"};
inline constexpr Tag kPixelLength{0x00010004, "the bytes of uncompressed pixels"};
inline constexpr Tag kFloatPixels{0x00010005, "present for floating-point pixels"};
inline constexpr Tag kBigEndian{0x00010006, "present for a big-endian file"};
inline constexpr Tag kMosaicImages{0x00010007, "NumberOfImagesInMosaic"};
inline constexpr Tag kMosaicNormal{0x00010008, "SliceNormalVector"};

inline constexpr Tag kImageType{0x00080008, "ImageType"};
inline constexpr Tag kSopInstanceUid{0x00080018, "SOPInstanceUID"};
inline constexpr Tag kAcquisitionDate{0x00080022, "AcquisitionDate"};
inline constexpr Tag kAcquisitionTime{0x00080032, "AcquisitionTime"};
inline constexpr Tag kModality{0x00080060, "Modality"};
inline constexpr Tag kSeriesDescription{0x0008103e, "SeriesDescription"};
inline constexpr Tag kFrameType{0x00089007, "FrameType"};
inline constexpr Tag kComplexImageComponent{0x00089208, "ComplexImageComponent"};
inline constexpr Tag kSliceThickness{0x00180050, "SliceThickness"};
inline constexpr Tag kEchoTime{0x00180081, "EchoTime"};
inline constexpr Tag kEchoNumbers{0x00180086, "EchoNumbers"};
inline constexpr Tag kSpacingBetweenSlices{0x00180088, "SpacingBetweenSlices"};
inline constexpr Tag kTriggerTime{0x00181060, "TriggerTime"};
inline constexpr Tag kFrameTime{0x00181063, "FrameTime"};
inline constexpr Tag kFrameTimeVector{0x00181065, "FrameTimeVector"};
inline constexpr Tag kGantryDetectorTilt{0x00181120, "GantryDetectorTilt"};
inline constexpr Tag kImagerPixelSpacing{0x00181164, "ImagerPixelSpacing"};
inline constexpr Tag kConvolutionKernel{0x00181210, "ConvolutionKernel"};
inline constexpr Tag kSliceLocationVector{0x00182005, "SliceLocationVector"};
inline constexpr Tag kNominalScannedPixelSpacing{0x00182010, "NominalScannedPixelSpacing"};
inline constexpr Tag kPhysicalUnitsX{0x00186024, "PhysicalUnitsXDirection"};
inline constexpr Tag kPhysicalUnitsY{0x00186026, "PhysicalUnitsYDirection"};
inline constexpr Tag kPhysicalDeltaX{0x0018602c, "PhysicalDeltaX"};
inline constexpr Tag kPhysicalDeltaY{0x0018602e, "PhysicalDeltaY"};
inline constexpr Tag kFrameAcquisitionDateTime{0x00189074, "FrameAcquisitionDateTime"};
inline constexpr Tag kEffectiveEchoTime{0x00189082, "EffectiveEchoTime"};
inline constexpr Tag kDiffusionBValue{0x00189087, "DiffusionBValue"};
inline constexpr Tag kSeriesInstanceUid{0x0020000e, "SeriesInstanceUID"};
inline constexpr Tag kSeriesNumber{0x00200011, "SeriesNumber"};
inline constexpr Tag kAcquisitionNumber{0x00200012, "AcquisitionNumber"};
inline constexpr Tag kInstanceNumber{0x00200013, "InstanceNumber"};
inline constexpr Tag kImagePositionPatient{0x00200032, "ImagePositionPatient"};
inline constexpr Tag kImageOrientationPatient{0x00200037, "ImageOrientationPatient"};
inline constexpr Tag kTemporalPositionIdentifier{0x00200100, "TemporalPositionIdentifier"};
inline constexpr Tag kSliceLocation{0x00201041, "SliceLocation"};
inline constexpr Tag kStackId{0x00209056, "StackID"};
inline constexpr Tag kTemporalPositionIndex{0x00209128, "TemporalPositionIndex"};
inline constexpr Tag kCardiacTriggerDelay{0x00209153, "NominalCardiacTriggerDelayTime"};
inline constexpr Tag kConcatenationUid{0x00209161, "ConcatenationUID"};
inline constexpr Tag kInConcatenationNumber{0x00209162, "InConcatenationNumber"};
inline constexpr Tag kImagePositionVolume{0x00209301, "ImagePositionVolume"};
inline constexpr Tag kSamplesPerPixel{0x00280002, "SamplesPerPixel"};
inline constexpr Tag kPhotometricInterpretation{0x00280004, "PhotometricInterpretation"};
inline constexpr Tag kNumberOfFrames{0x00280008, "NumberOfFrames"};
inline constexpr Tag kRows{0x00280010, "Rows"};
inline constexpr Tag kColumns{0x00280011, "Columns"};
inline constexpr Tag kPixelSpacing{0x00280030, "PixelSpacing"};
inline constexpr Tag kPixelAspectRatio{0x00280034, "PixelAspectRatio"};
inline constexpr Tag kBitsAllocated{0x00280100, "BitsAllocated"};
inline constexpr Tag kBitsStored{0x00280101, "BitsStored"};
inline constexpr Tag kHighBit{0x00280102, "HighBit"};
inline constexpr Tag kPixelRepresentation{0x00280103, "PixelRepresentation"};
inline constexpr Tag kPixelPaddingValue{0x00280120, "PixelPaddingValue"};
inline constexpr Tag kPixelPaddingRangeLimit{0x00280121, "PixelPaddingRangeLimit"};
inline constexpr Tag kRescaleIntercept{0x00281052, "RescaleIntercept"};
inline constexpr Tag kRescaleSlope{0x00281053, "RescaleSlope"};
inline constexpr Tag kLutDescriptor{0x00283002, "LUTDescriptor"};
inline constexpr Tag kLutData{0x00283006, "LUTData"};
inline constexpr Tag kRealWorldValueLutData{0x00409212, "RealWorldValueLUTData"};
inline constexpr Tag kRealWorldValueIntercept{0x00409224, "RealWorldValueIntercept"};
inline constexpr Tag kRealWorldValueSlope{0x00409225, "RealWorldValueSlope"};
inline constexpr Tag kEnergyWindowVector{0x00540010, "EnergyWindowVector"};
inline constexpr Tag kDetectorVector{0x00540020, "DetectorVector"};
inline constexpr Tag kRrIntervalVector{0x00540060, "RRIntervalVector"};
inline constexpr Tag kTimeSlotVector{0x00540070, "TimeSlotVector"};
inline constexpr Tag kSliceVector{0x00540080, "SliceVector"};
inline constexpr Tag kAngularViewVector{0x00540090, "AngularViewVector"};
inline constexpr Tag kTimeSliceVector{0x00540100, "TimeSliceVector"};
inline constexpr Tag kFrameReferenceTime{0x00541300, "FrameReferenceTime"};
inline constexpr Tag kReferencedSegmentNumber{0x0062000b, "ReferencedSegmentNumber"};
inline constexpr Tag kImagePlanePixelSpacing{0x30020011, "ImagePlanePixelSpacing"};
inline constexpr Tag kGridFrameOffsetVector{0x3004000c, "GridFrameOffsetVector"};
inline constexpr Tag kDoseGridScaling{0x3004000e, "DoseGridScaling"};

}  // namespace cubesim::io::dicom
