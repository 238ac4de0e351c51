// Prints the findings of each record in MARC files of any format: list_findings FILE...
#include <iostream>
#include <memory>
#include <string>

#include "marc/error.h"
#include "marc/inputs.h"
#include "marc/text/unicode.h"
#include "validate/validator.h"

namespace marc = marcsift::marc;
namespace validate = marcsift::validate;

class FindingPrinter : public marc::InputVisitor {
 public:
  void OnFileStart(const marc::InputFile& file) override {
    decoder_ = file.format->make_decoder(file.encoding);
  }
  void OnFileEnd(const std::string& /*digest*/) override {}
  void OnNotice(std::string notice) override { std::cerr << notice << '\n'; }

  void OnPiece(const marc::Piece& piece) override {
    if (piece.kind == marc::PieceKind::kUnreadable) OnNotice(piece.note);
    if (piece.kind != marc::PieceKind::kRecord) return;
    try {
      decoder_->Decode(piece.bytes, decoded_);
    } catch (const marcsift::BadRecord& cause) {
      return OnNotice(cause.what());
    }
    const marc::Record& record = marc::InNfc(decoded_.record, scratch_);
    validate::Validate(profile_, record, decoded_.findings);
    for (const marc::Finding& finding : decoded_.findings) {
      std::cout << record.ControlValue("001") << '\t' << finding.rule << '\t' << finding.message << '\n';
    }
  }

 private:
  validate::Profile profile_;
  std::unique_ptr<marc::Decoder> decoder_;
  marc::Decoded decoded_;
  marc::Record scratch_;
};

int main(int argc, char** argv) {
  try {
    FindingPrinter printer;
    marc::ReadInputs({argv + 1, argv + argc}, {}, printer);
  } catch (const std::exception& failure) {
    std::cerr << failure.what() << '\n';
    return 2;
  }
  return 0;
}
