#include "marc/inputs.h"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "marc/error.h"
#include "marc/formats/xml.h"
#include "marc/io/archive_reader.h"
#include "marc/io/decompress.h"
#include "marc/io/digest_source.h"
#include "marc/io/file_source.h"
#include "marc/io/foreign_file.h"
#include "marc/io/wide_text.h"
#include "marc/limits.h"
#include "marc/text/strings.h"
#include "marc/text/utf8.h"

namespace marcsift::marc {
namespace {

namespace fs = std::filesystem;

// Enough to see past the directory of the longest record.
constexpr std::size_t kSampleSize = std::size_t{256} << 10U;

// Thrown before any piece of a file is reported. The message says what the file is instead.
class NotMarc : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

std::vector<fs::path> FilesBelow(const fs::path& folder) {
  std::vector<fs::path> files;
  std::error_code error;
  for (fs::recursive_directory_iterator entry(folder, error); !error && entry != fs::end(entry);
       entry.increment(error)) {
    if (std::error_code ignored; entry->is_regular_file(ignored)) files.push_back(entry->path());
  }
  if (error) throw Error(fmt::format("{}: cannot be read: {}", folder.string(), error.message()));
  std::ranges::sort(files);
  return files;
}

std::string DeclaredEncoding(std::string_view start) {
  std::string name = xml::DeclaredEncoding(start);
  // A file whose declaration can be read as ASCII is not in UTF-16, whatever it says.
  if (name.empty() || ToLower(name).starts_with("utf")) return {};
  try {
    ParseEncoding(name);
  } catch (const Error&) {
    return {};
  }
  return name;
}

class Walker {
 public:
  Walker(const InputOptions& options, InputVisitor& visitor) : options_(options), visitor_(visitor) {}

  void ReadPath(const std::string& path) {
    const std::string name = path == kStandardStream ? "standard input" : Printable(path);
    try {
      if (std::error_code error; path == kStandardStream || !fs::is_directory(path, error))
        return ReadFile(path, name);
      const int files_before = files_read_;
      for (const fs::path& file : FilesBelow(path)) {
        const std::string member = Printable(file.string());
        PassOverIfForeign(member, [&] { ReadFile(file.string(), member); });
      }
      if (files_read_ == files_before) throw NotMarc("a folder with no MARC files in it");
    } catch (const NotMarc& what) {
      throw Error(fmt::format("{}: not a MARC file: it is {}", name, what.what()));
    }
  }

 private:
  void ReadFile(const std::string& path, const std::string& name) {
    NamingFailures(name, [&] {
      FileSource file(path, options_.bytes_read);
      Unwrap(file, name, 0);
    });
  }

  void Unwrap(ByteSource& source, const std::string& name, int depth) {
    if (depth > kMaxContainerDepth) {
      throw BadInput(
          fmt::format("it is packed more than {} layers deep, which is the limit", kMaxContainerDepth));
    }
    DigestSource digested(source);
    InputBuffer input(digested);
    if (const std::unique_ptr<ByteSource> content = OpenCompressed(input))
      return Unwrap(*content, name, depth + 1);
    if (ArchiveReader::IsArchive(input)) return ReadArchive(input, name, depth);
    if (const auto what = ForeignBySignature(input.Peek())) throw NotMarc(std::string(*what));

    InputFile file{.name = name, .encoding = {.forced = options_.encoding}};
    if (const auto wide = WideEncodingOf(input.Peek())) {
      WideTextSource text(input, *wide);
      InputBuffer utf8(text);
      file.wide_encoding = *wide;
      file.encoding.forced = "utf8";
      return ReadRecords(utf8, file, digested);
    }
    ReadRecords(input, file, digested);
  }

  void ReadArchive(InputBuffer& input, const std::string& name, int depth) {
    const int files_before = files_read_;
    std::string foreign = "an archive with no MARC files in it";
    try {
      ArchiveReader archive(input);
      while (const std::optional<std::string> member = archive.NextMember()) {
        foreign = ForeignByMember(*member).value_or(foreign);
        const std::string member_name = name + ':' + *member;
        PassOverIfForeign(member_name, [&] {
          NamingFailures(member_name, [&] { Unwrap(archive, member_name, depth + 1); });
        });
      }
    } catch (const CutShort& cause) {
      if (files_read_ == files_before) throw BadInput(cause.what());
      visitor_.OnPiece({PieceKind::kUnreadable, {}, input.offset(), cause.what()});
    }
    // The checksum of a compressed archive comes after its last member.
    while (!input.Peek().empty()) input.Consume(input.buffered());
    if (files_read_ == files_before) throw NotMarc(foreign);
  }

  void ReadRecords(InputBuffer& input, InputFile& file, const DigestSource& digested) {
    std::string_view start = input.At(0, kSampleSize);
    ConsumePrefix(start, kByteOrderMark);
    if (Trim(start).empty() && input.buffered() < kSampleSize) {
      if (!input.cut_short().empty()) throw BadInput(input.cut_short());
      return visitor_.OnNotice(file.name + ": the file is empty");
    }
    file.format = options_.format != nullptr ? options_.format : &Recognize(start);
    if (file.format->name == "xml" && file.wide_encoding.empty())
      file.encoding.declared = DeclaredEncoding(start);
    const bool is_recognized = options_.format == nullptr || file.format->recognize(start);

    const std::unique_ptr<Splitter> splitter = file.format->make_splitter(input);
    std::optional<Piece> piece = splitter->Next();
    const bool is_junk =
        piece ? piece->kind == PieceKind::kUnreadable && input.buffered() == 0 : splitter->stray_bytes() > 0;
    if (is_junk && !is_recognized) {
      throw BadInput(
          fmt::format("no record in it can be read as {}; leave out --from to have its format detected",
                      file.format->title));
    }
    ++files_read_;
    visitor_.OnFileStart(file);
    if (!piece) visitor_.OnNotice(file.name + ": the file holds no records");
    for (; piece; piece = splitter->Next()) visitor_.OnPiece(*piece);
    if (!input.cut_short().empty())
      visitor_.OnPiece({PieceKind::kUnreadable, {}, input.offset(), input.cut_short()});
    if (splitter->stray_bytes() > 0) {
      visitor_.OnNotice(fmt::format("{}: passed over {} outside the records, starting {}", file.name,
                                    Counted(static_cast<std::int64_t>(splitter->stray_bytes()), "byte"),
                                    Quoted(splitter->stray_sample())));
    }
    visitor_.OnFileEnd(digested.Digest());
  }

  static const Format& Recognize(std::string_view start) {
    // Markup can hold lines that look like fields, and the reverse, so the first character is asked first.
    const std::string_view first = TrimStart(start).substr(0, 1);
    const Format* likely =
        first == "<" ? FindFormat("xml") : (first == "{" || first == "[" ? FindFormat("json") : nullptr);
    if (likely != nullptr && likely->recognize(start)) return *likely;
    for (const Format& format : Formats()) {
      if (format.recognize(start)) return format;
    }
    throw NotMarc(DescribeForeign(start));
  }

  template <typename Read>
  void PassOverIfForeign(const std::string& name, Read read) {
    try {
      read();
    } catch (const NotMarc& what) {
      visitor_.OnNotice(fmt::format("{}: passed over, since it is {}", name, what.what()));
    }
  }

  template <typename Read>
  static void NamingFailures(const std::string& name, Read read) {
    try {
      read();
    } catch (const BadInput& cause) {
      throw Error(name + ": " + cause.what());
    }
  }

  const InputOptions& options_;
  InputVisitor& visitor_;
  int files_read_ = 0;
};

}  // namespace

void ReadInputs(const std::vector<std::string>& paths, const InputOptions& options, InputVisitor& visitor) {
  Walker walker(options, visitor);
  for (const std::string& path : paths) walker.ReadPath(path);
}

std::uint64_t InputSize(const std::vector<std::string>& paths) {
  std::uint64_t total = 0;
  bool is_known = true;
  for (const std::string& path : paths) {
    std::error_code error;
    const fs::file_status status = path == kStandardStream ? fs::file_status() : fs::status(path, error);
    if (status.type() == fs::file_type::not_found) throw Error(Printable(path) + ": no such file");
    if (fs::is_directory(status)) {
      for (const fs::path& file : FilesBelow(path)) total += fs::file_size(file);
    } else if (fs::is_regular_file(status)) {
      total += fs::file_size(path);
    } else {
      is_known = false;
    }
  }
  return is_known ? total : 0;
}

}  // namespace marcsift::marc
