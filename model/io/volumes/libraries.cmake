# What the volume readers link, but for DICOM's module.
cubesim_import(Teem teem teem/nrrd.h "")
cubesim_import(Nifti nifti2 nifti2_io.h nifti)
set(CUBESIM_VOLUME_LIBRARIES Teem Nifti)
