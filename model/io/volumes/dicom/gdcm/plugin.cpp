// GDCM parses and decompresses. Its ImageReader is not used, because that decides by a file's class
// which attributes count, takes defaults silently, and aborts on classes that it does not expect.
#include "io/volumes/dicom/gdcm/plugin.hpp"

#include <gdcmBitmap.h>
#include <gdcmCSAHeader.h>
#include <gdcmDicts.h>
#include <gdcmGlobal.h>
#include <gdcmMediaStorage.h>
#include <gdcmReader.h>
#include <gdcmSequenceOfItems.h>
#include <gdcmUIDs.h>

#include <algorithm>
#include <cstring>
#include <fstream>
#include <set>

#include "base/error.hpp"
#include "base/text.hpp"
#include "io/volumes/dicom/dicom_tags.hpp"

namespace cubesim::io::dicom {
namespace {

namespace fs = std::filesystem;
using namespace std::string_view_literals;

constexpr std::uint32_t kPixelData = 0x7fe00010;
constexpr std::uint32_t kFloatPixelData = 0x7fe00008;
constexpr std::uint32_t kDoublePixelData = 0x7fe00009;
constexpr const char* kUnreadable = "truncated or damaged: it cannot be read as DICOM";
constexpr const char* kLacksPixels = "truncated: it lacks some or all of its pixels";

std::string_view bytes_of(const gdcm::ByteValue* value) {
  return value == nullptr ? ""sv : std::string_view(value->GetPointer(), value->GetLength());
}

std::string_view bytes_at(const gdcm::DataSet& set, std::uint32_t code) {
  const gdcm::Tag tag(code);
  return set.FindDataElement(tag) ? bytes_of(set.GetDataElement(tag).GetByteValue()) : ""sv;
}

std::string unpadded(std::string_view bytes) {
  return std::string(trim(bytes.substr(0, bytes.find('\0'))));
}

template <class T>
std::string spell_numbers(std::string_view bytes) {
  std::string text;
  for (T number; bytes.size() >= sizeof number; bytes.remove_prefix(sizeof number)) {
    bytes.copy(reinterpret_cast<char*>(&number), sizeof number);
    text += fmt::format("{}{}", text.empty() ? "" : "\\", number);
  }
  return text;
}

/// Empty for bulk data and for sequences.
std::string spell(const gdcm::DataElement& element) {
  using gdcm::VR;
  const std::string_view bytes = bytes_of(element.GetByteValue());
  VR::VRType kind = element.GetVR();
  if (kind == VR::INVALID || kind == VR::UN)
    kind = gdcm::Global::GetInstance().GetDicts().GetDictEntry(element.GetTag()).GetVR();
  if (kind == VR::US || kind == VR::US_SS || element.GetTag() == gdcm::Tag(kLutData.code))
    return spell_numbers<std::uint16_t>(bytes);
  if (kind == VR::SS) return spell_numbers<std::int16_t>(bytes);
  if (kind == VR::UL) return spell_numbers<std::uint32_t>(bytes);
  if (kind == VR::SL) return spell_numbers<std::int32_t>(bytes);
  if (kind == VR::FL) return spell_numbers<float>(bytes);
  if (kind == VR::FD) return spell_numbers<double>(bytes);
  return (kind & VR::VRASCII) != 0 ? unpadded(bytes) : "";
}

void put(std::string& out, std::uint32_t code, std::string_view value) {
  if (!value.empty()) out += fmt::format("{}{}{}{}", code, '\0', value, '\0');
}

template <class Visit>
void for_items(const gdcm::DataSet& set, std::uint32_t code, std::size_t most, Visit visit) {
  const gdcm::Tag tag(code);
  if (!set.FindDataElement(tag) || set.GetDataElement(tag).IsEmpty()) return;
  const gdcm::SmartPointer<gdcm::SequenceOfItems> items = set.GetDataElement(tag).GetValueAsSQ();
  if (items.GetPointer() == nullptr) return;
  for (std::size_t item = 1; item <= std::min<std::size_t>(most, items->GetNumberOfItems()); ++item)
    visit(items->GetItem(item).GetNestedDataSet());
}

/// The set's public attributes, and then those of the sequences that describe this image. Other
/// sequences use the same tags for icons and for other images.
void put_all(std::string& out, const gdcm::DataSet& set) {
  static const std::set<std::uint32_t> describing = {
      0x00186011,  // SequenceOfUltrasoundRegions
      0x00189114,  // MREchoSequence
      0x00189117,  // MRDiffusionSequence
      0x00189118,  // CardiacSynchronizationSequence
      0x00189226,  // MRImageFrameTypeSequence
      0x00189329,  // CTImageFrameTypeSequence
      0x00209111,  // FrameContentSequence
      0x00209113,  // PlanePositionSequence
      0x00209116,  // PlaneOrientationSequence
      0x0020930e,  // PlanePositionVolumeSequence
      0x00283000,  // ModalityLUTSequence
      0x00289110,  // PixelMeasuresSequence
      0x00289145,  // PixelValueTransformationSequence
      0x00289443,  // FramePixelDataPropertiesSequence
      0x00409096,  // RealWorldValueMappingSequence
      0x00540022,  // DetectorInformationSequence
      0x0062000a,  // SegmentIdentificationSequence
  };
  for (const gdcm::DataElement& element : set.GetDES()) {
    if (element.GetTag().IsPublic()) put(out, element.GetTag().GetElementTag(), spell(element));
  }
  for (const std::uint32_t code : describing)
    for_items(set, code, 1, [&](const gdcm::DataSet& item) { put_all(out, item); });
}

/// Siemens keeps a mosaic's layout in a private attribute, and in its CSA header.
void put_mosaic(std::string& out, const gdcm::DataSet& set) {
  if (bytes_at(set, kImageType.code).find("MOSAIC") == std::string_view::npos) return;
  if (const gdcm::PrivateTag count(0x19, 0x0a, "SIEMENS MR HEADER"); set.FindDataElement(count)) {
    put(out, kMosaicImages.code,
        spell_numbers<std::uint16_t>(bytes_of(set.GetDataElement(count).GetByteValue())));
  }
  const gdcm::PrivateTag& tag = gdcm::CSAHeader::GetCSAImageHeaderInfoTag();
  gdcm::CSAHeader csa;
  if (!set.FindDataElement(tag) || !csa.LoadFromDataElement(set.GetDataElement(tag))) return;
  for (const Tag& each : {kMosaicImages, kMosaicNormal}) {
    if (!csa.FindCSAElementByName(each.name)) continue;
    std::string text(bytes_of(csa.GetCSAElementByName(each.name).GetByteValue()));
    std::erase(text, '\0');
    put(out, each.code, text);
  }
}

std::uint32_t little_word(std::string_view bytes) {
  std::uint32_t word = 0;
  for (int at = 3; at >= 0; --at) word = word << 8 | static_cast<unsigned char>(bytes[at]);
  return word;
}

/// Steps from one compressed fragment to the next. GDCM would fill in what the file lacks.
bool fragments_are_cut(std::istream& stream) {
  for (std::string item(8, '\0'); stream.read(item.data(), std::ssize(item));) {
    if (!item.starts_with("\xfe\xff\x00\xe0"sv)) return false;
    stream.seekg(little_word(item.substr(4)), std::ios::cur);
  }
  return true;
}

/// The stream stands where the pixels' value starts, after their tag and length.
void put_pixel_place(std::string& out, std::istream& stream, const gdcm::TransferSyntax& syntax,
                     std::uint64_t file_size) {
  constexpr std::uint32_t kUndefinedLength = 0xffffffff;
  const std::streamoff start = stream.tellg();
  std::string before(12, '\0');
  if (start < std::ssize(before) || !stream.seekg(start - std::ssize(before)) ||
      !stream.read(before.data(), std::ssize(before))) {
    put(out, kFault.code, kLacksPixels);
    return;
  }
  const bool big = before.starts_with("\x7f\xe0\x00\x10"sv);
  if (big) std::reverse(before.begin() + 8, before.end());
  if (!big && before.find("\xe0\x7f\x10\x00"sv) > 4) return;
  const std::uint32_t length = little_word(before.substr(8));
  if (length == kUndefinedLength ? fragments_are_cut(stream) : length > file_size - start)
    put(out, kFault.code, kLacksPixels);
  if (length == kUndefinedLength) return;
  put(out, kPixelLength.code, std::to_string(length));
  if (big) {
    put(out, kBigEndian.code, "1");
  } else if (syntax != gdcm::TransferSyntax::ImplicitVRBigEndianPrivateGE) {
    put(out, kPixelOffset.code, std::to_string(start));
  }
}

/// Throws, with the cause if it is not damage.
[[noreturn]] void refuse(const gdcm::File& file) {
  const std::string syntax = unpadded(bytes_at(file.GetHeader(), 0x00020010));
  if (syntax.size() > "1.2.840.10008.1.2"sv.size() &&
      syntax.find_first_not_of("0123456789.") == std::string::npos &&
      gdcm::TransferSyntax::GetTSType(syntax.c_str()) == gdcm::TransferSyntax::TS_END) {
    throw InputError("GDCM lacks its transfer syntax, {}", syntax);
  }
  throw InputError("{}", kUnreadable);
}

std::string class_of(const gdcm::File& file) {
  const std::string uid = unpadded(bytes_at(file.GetHeader(), 0x00020002));
  return uid.empty() ? unpadded(bytes_at(file.GetDataSet(), 0x00080016)) : uid;
}

/// Such as an index or a report, which is then not parsed, and may be damaged.
bool is_known_as_no_image(const fs::path& path) {
  gdcm::Reader start;
  start.SetFileName(path.c_str());
  start.ReadUpToTag(gdcm::Tag(0x4, 0));
  const gdcm::MediaStorage kind = gdcm::MediaStorage::GetMSType(class_of(start.GetFile()).c_str());
  return !kind.IsUndefined() && !gdcm::MediaStorage::IsImage(kind);
}

/// Whether a file with no Rows should have had them.
bool is_of_image_class(const gdcm::File& file) {
  const std::string uid = class_of(file);
  gdcm::UIDs known;
  return uid.empty() || (known.SetFromUID(uid.c_str()) && known.GetName() != nullptr &&
                         std::strstr(known.GetName(), "Image Storage") != nullptr);
}

std::string read_header(const fs::path& path) {
  if (is_known_as_no_image(path)) return {};
  std::ifstream stream(path, std::ios::binary);
  gdcm::Reader reader;
  reader.SetStream(stream);
  const gdcm::Tag pixels(kPixelData);
  const bool read = reader.ReadUpToTag(pixels, {pixels});
  const gdcm::File& file = reader.GetFile();
  const gdcm::DataSet& set = file.GetDataSet();
  const bool image =
      !bytes_at(set, kRows.code).empty() && !bytes_at(set, kBitsAllocated.code).empty();
  if (!image && (read || !set.IsEmpty()) && !is_of_image_class(file)) return {};
  const gdcm::TransferSyntax& syntax = file.GetHeader().GetDataSetTransferSyntax();
  // GDCM reports a failure when it stops early in a deflated file.
  if (!image || (!read && !syntax.IsEncoded())) refuse(file);

  std::string out;
  const std::size_t floats =
      bytes_at(set, kFloatPixelData).size() + bytes_at(set, kDoublePixelData).size();
  if (floats > 0) {
    put(out, kFloatPixels.code, "1");
    put(out, kPixelLength.code, std::to_string(floats));
  } else if (!syntax.IsEncoded()) {
    put_pixel_place(out, stream, syntax, file_size(path));
  }
  put_mosaic(out, set);
  constexpr std::uint32_t kSharedGroups = 0x52009229;
  constexpr std::uint32_t kPerFrameGroups = 0x52009230;
  for_items(set, kSharedGroups, 1, [&](const gdcm::DataSet& item) { put_all(out, item); });
  put_all(out, set);
  for_items(set, kPerFrameGroups, SIZE_MAX, [&](const gdcm::DataSet& item) {
    put(out, kNextFrame.code, "1");
    put_all(out, item);
  });
  return out;
}

std::string read_identity(const fs::path& path) {
  gdcm::Reader reader;
  reader.SetFileName(path.c_str());
  // Only an attribute after the UID shows that the UID is whole.
  const gdcm::Tag next(kSeriesInstanceUid.code + 1);
  const gdcm::DataSet& set = reader.GetFile().GetDataSet();
  std::string out;
  if (reader.ReadUpToTag(next) && !set.IsEmpty() && next <= set.GetDES().rbegin()->GetTag())
    put_all(out, set);
  return out;
}

std::string decompress(const gdcm::DataSet& set, const gdcm::TransferSyntax& syntax) {
  const auto number = [&](const Tag& tag, std::uint16_t otherwise) {
    if (bytes_at(set, tag.code).empty()) return otherwise;
    return parse_number<std::uint16_t>(spell(set.GetDataElement(gdcm::Tag(tag.code))))
        .value_or(otherwise);
  };
  const auto frames = parse_number<unsigned>(unpadded(bytes_at(set, kNumberOfFrames.code)));
  const std::uint16_t bits = number(kBitsAllocated, 0);
  const std::uint16_t stored = std::min(number(kBitsStored, bits), bits);
  gdcm::Bitmap bitmap;
  bitmap.SetNumberOfDimensions(frames > 1 ? 3 : 2);
  bitmap.SetColumns(number(kColumns, 0));
  bitmap.SetRows(number(kRows, 0));
  if (frames > 1) bitmap.SetDimension(2, frames.value_or(1));
  bitmap.SetPixelFormat(
      gdcm::PixelFormat(1, bits, stored, stored - 1, number(kPixelRepresentation, 0)));
  bitmap.SetPhotometricInterpretation(gdcm::PhotometricInterpretation::MONOCHROME2);
  bitmap.SetTransferSyntax(syntax);
  bitmap.SetDataElement(set.GetDataElement(gdcm::Tag(kPixelData)));
  std::string samples(bitmap.GetBufferLength(), '\0');
  if (!bitmap.GetBuffer(samples.data()) || bitmap.GetBufferLength() != samples.size()) {
    throw InputError("its pixels are damaged, or GDCM lacks their compression, {}",
                     gdcm::TransferSyntax::GetTSString(syntax));
  }
  return samples;
}

std::string read_pixels(const fs::path& path) {
  gdcm::Reader reader;
  reader.SetFileName(path.c_str());
  if (!reader.Read()) refuse(reader.GetFile());
  const gdcm::DataSet& set = reader.GetFile().GetDataSet();
  const gdcm::TransferSyntax& syntax = reader.GetFile().GetHeader().GetDataSetTransferSyntax();
  for (const std::uint32_t code : {kFloatPixelData, kDoublePixelData, kPixelData}) {
    if (!set.FindDataElement(gdcm::Tag(code))) continue;
    if (set.GetDataElement(gdcm::Tag(code)).GetSequenceOfFragments() != nullptr)
      return decompress(set, syntax);
    std::string samples(bytes_at(set, code));
    if (syntax == gdcm::TransferSyntax::ImplicitVRBigEndianPrivateGE) {
      for (std::size_t at = 1; at < samples.size(); at += 2)
        std::swap(samples[at - 1], samples[at]);
    }
    return samples;
  }
  throw InputError("{}", kLacksPixels);
}

}  // namespace
}  // namespace cubesim::io::dicom

cubesim::io::GdcmPlugin cubesim_gdcm_plugin() {
  using namespace cubesim::io::dicom;
  return {read_header, read_identity, read_pixels};
}
