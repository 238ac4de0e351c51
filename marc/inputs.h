#pragma once

#include <atomic>
#include <cstdint>
#include <string>
#include <vector>

#include "marc/formats/formats.h"

namespace marcsift::marc {

// One stream of records: a file, or a member of an archive or folder.
struct InputFile {
  std::string name;
  const Format* format = nullptr;
  EncodingHint encoding;
  // Set for UTF-16 and UTF-32 files, whose pieces and offsets are those of the text in UTF-8.
  std::string wide_encoding;
};

struct InputOptions {
  const Format* format = nullptr;  // Null: told by content.
  std::string encoding;            // Empty: told by content.
  // Counts the bytes taken from the named files, before decompression.
  std::atomic<std::uint64_t>* bytes_read = nullptr;
};

class InputVisitor {
 public:
  InputVisitor() = default;
  InputVisitor(const InputVisitor&) = delete;
  InputVisitor& operator=(const InputVisitor&) = delete;
  virtual ~InputVisitor() = default;

  virtual void OnFileStart(const InputFile& file) = 0;
  virtual void OnPiece(const Piece& piece) = 0;
  // `digest` identifies the file's content after decompression.
  virtual void OnFileEnd(const std::string& digest) = 0;
  // Something that the user should know, as a line that names the file: bytes or a member passed over.
  virtual void OnNotice(std::string notice) = 0;
};

// Reads files, folders and "-", through any compression and archives. Every byte ends in a piece, in a notice
// or in a format's framing. Throws Error if a path cannot be read or holds no MARC.
void ReadInputs(const std::vector<std::string>& paths, const InputOptions& options, InputVisitor& visitor);

// The size of all that ReadInputs will read; 0 if that is not known. Throws Error if a path is missing.
std::uint64_t InputSize(const std::vector<std::string>& paths);

}  // namespace marcsift::marc
