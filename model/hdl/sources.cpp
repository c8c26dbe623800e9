#include "hdl/sources.hpp"

#include <algorithm>
#include <cctype>

#include "base/digest.hpp"
#include "base/error.hpp"
#include "base/pending_file.hpp"
#include "base/text.hpp"
#include "io/input_file.hpp"

namespace cubesim::hdl {
namespace {

constexpr std::size_t kLongestSource = std::size_t{256} << 20;
constexpr std::string_view kWrittenUnder = "rtl/";

/// The folders of rtl/ that have a files.f.
std::vector<std::string> machine_folders() {
  std::vector<std::string> folders;
  for (const auto& entry : embedded_sources()) {
    const std::filesystem::path path = entry.first;
    if (path.filename() == "files.f") folders.push_back(path.parent_path().string());
  }
  return folders;
}

bool leaves_the_root(const std::filesystem::path& normal) {
  return normal.is_absolute() || *normal.begin() == "..";
}

/// The names between the quotes of each `include.
std::vector<std::string> names_included_by(const std::string& text) {
  constexpr std::string_view kDirective = "`include";
  std::vector<std::string> names;
  for (const std::string& whole : split(text, "\n")) {
    const std::string line = whole.substr(0, whole.find("//"));
    for (std::size_t at = line.find(kDirective); at != std::string::npos;
         at = line.find(kDirective, at + 1)) {
      const std::vector<std::string> pieces = split(line.substr(at + kDirective.size()), "\"");
      if (pieces.size() > 2 && pieces[0].empty() && !pieces[1].empty()) names.push_back(pieces[1]);
    }
  }
  return names;
}

}  // namespace

Sources::Sources(const std::filesystem::path& root) : root_(root) {
  std::error_code error;
  if (!std::filesystem::is_directory(root, error)) {
    throw InputError("--rtl-dir: '{}' is not a folder", root.string());
  }
  const std::vector<std::string> folders = machine_folders();
  if (std::ranges::none_of(folders, [&](const auto& each) { return has(each + "/files.f"); })) {
    throw InputError("--rtl-dir: '{}' is not laid out like rtl/: it has none of {}/files.f",
                     root.string(), fmt::join(folders, "/files.f, "));
  }
}

std::string Sources::name_of(const std::string& path) const {
  return is_ours() ? std::string(kWrittenUnder) + path : (root_ / path).string();
}

bool Sources::has(const std::string& path) const {
  std::error_code error;
  return is_ours() ? embedded_sources().contains(path)
                   : std::filesystem::is_regular_file(root_ / path, error);
}

std::string Sources::read(const std::string& path) const {
  return io::naming_file(name_of(path), [&] {
    if (!is_ours()) return io::read_text(root_ / path, kLongestSource);
    if (!has(path)) throw InputError("the program holds no such file");
    return embedded_sources().at(path);
  });
}

std::vector<std::string> Sources::listed_paths(const std::string& folder) const {
  const std::string list = folder + "/files.f";
  std::vector<std::string> paths;
  for (const std::string& line : split(read(list), "\n")) {
    const std::string name(trim(std::string_view(line).substr(0, line.find("//"))));
    if (name.empty() || name.starts_with('#')) continue;
    if (name.starts_with('-') || name.starts_with('+')) {
      throw InputError("{}: '{}' is an option, and this list takes only files, one a line",
                       name_of(list), name);
    }
    const std::filesystem::path path = (std::filesystem::path(folder) / name).lexically_normal();
    if (leaves_the_root(path)) {
      throw InputError("{}: '{}' is outside {}; copy it or link it there", name_of(list), name,
                       name_of(""));
    }
    paths.push_back(path.string());
  }
  if (paths.empty()) throw InputError("{}: it lists no files", name_of(list));
  return paths;
}

std::vector<SourceFile> Sources::listed(const std::string& folder) const {
  std::vector<SourceFile> files;
  for (const std::string& path : listed_paths(folder)) files.push_back({path, read(path)});
  return files;
}

std::vector<std::filesystem::path> Sources::include_folders(const std::string& folder) const {
  std::vector<std::filesystem::path> folders = {folder, ""};
  for (const std::filesystem::path path : listed_paths(folder)) {
    if (std::ranges::count(folders, path.parent_path()) == 0) folders.push_back(path.parent_path());
  }
  return folders;
}

std::vector<SourceFile> Sources::included(const std::string& folder) const {
  const std::vector<std::filesystem::path> folders = include_folders(folder);
  std::vector<SourceFile> files = listed(folder);
  const auto listed_count = std::ssize(files);
  for (std::size_t next = 0; next < files.size(); ++next) {
    for (const std::string& name : names_included_by(files[next].text)) {
      if (leaves_the_root((std::filesystem::path(folder) / name).lexically_normal())) {
        throw InputError("{}: it includes '{}', which is outside {}; copy it or link it there",
                         name_of(files[next].path), name, name_of(""));
      }
      for (const std::filesystem::path& place : folders) {
        const std::string path = (place / name).lexically_normal().string();
        if (leaves_the_root(path) || !has(path)) continue;
        if (std::ranges::count(files, path, &SourceFile::path) == 0) {
          files.push_back({path, read(path)});
        }
      }
    }
  }
  return {files.begin() + listed_count, files.end()};
}

std::map<std::string, std::string> Sources::all_files() const {
  std::map<std::string, std::string> all;
  if (has(kSignalsFile)) all[kSignalsFile] = read(kSignalsFile);
  for (const std::string& folder : machine_folders()) {
    try {
      for (const auto& files : {listed(folder), included(folder)}) {
        for (const SourceFile& file : files) all[file.path] = file.text;
      }
      all[folder + "/files.f"] = read(folder + "/files.f");
    } catch (const InputError&) {
      continue;  // It stops only the runs that need this machine.
    }
  }
  return all;
}

std::vector<std::string> Sources::changed_files() const {
  std::vector<std::string> paths;
  for (const auto& [path, text] : all_files()) {
    const auto ours = embedded_sources().find(path);
    if (ours == embedded_sources().end() || ours->second != text) paths.push_back(path);
  }
  return paths;
}

std::string Sources::fingerprint() const {
  Digest digest;
  for (const auto& [path, text] : all_files()) digest.add(path).add(text);
  return digest.text();
}

std::string written_path(const SourceFile& file) {
  return std::string(kWrittenUnder) + file.path;
}

void write_source(const SourceFile& file, const std::filesystem::path& directory) {
  write_whole_file(directory / written_path(file), file.text);
}

std::vector<std::string> Sources::write(const std::string& folder,
                                        const std::filesystem::path& directory) const {
  for (const SourceFile& file : included(folder)) write_source(file, directory);
  std::vector<std::string> paths;
  for (const SourceFile& file : listed(folder)) {
    write_source(file, directory);
    paths.push_back(written_path(file));
  }
  return paths;
}

std::vector<std::string> Sources::include_options(const std::string& folder) const {
  std::vector<std::string> options;
  for (const std::filesystem::path& place : include_folders(folder)) {
    options.push_back(fmt::format("-I{}{}", kWrittenUnder, place.string()));
    if (options.back().ends_with('/')) options.back().pop_back();
  }
  return options;
}

std::string Sources::with_users_names(std::string printed) const {
  const std::string users = name_of("");
  for (std::size_t at = printed.find(kWrittenUnder); at != std::string::npos;) {
    const auto before = static_cast<unsigned char>(at > 0 ? printed[at - 1] : ' ');
    const bool starts_a_path = std::isalnum(before) == 0 && before != '/' && before != '_';
    if (starts_a_path) printed.replace(at, kWrittenUnder.size(), users);
    at = printed.find(kWrittenUnder, at + (starts_a_path ? users.size() : 1));
  }
  return printed;
}

}  // namespace cubesim::hdl
