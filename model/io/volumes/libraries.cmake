# What the volume readers link, but for DICOM's module.
cubesim_import(Teem teem teem/nrrd.h "")
cubesim_import(Nifti nifti2 nifti2_io.h nifti)
cubesim_import(Lz4 lz4 lz4.h "")
find_package(EXPAT REQUIRED)
find_package(LibLZMA REQUIRED)
find_package(TIFF 4.5 REQUIRED)
set(CUBESIM_VOLUME_LIBRARIES Teem Nifti Lz4 EXPAT::EXPAT LibLZMA::LibLZMA TIFF::TIFF)
