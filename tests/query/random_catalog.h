#pragma once

#include <string>

#include "store/patience.h"
#include "tests/query/dice.h"
#include "tests/query/reference.h"
#include "tests/support/files.h"

namespace marcsift::test {

// Few, so that questions and records often meet. Some are the same once folded, composed or read as numbers.
inline constexpr const char* kWords[] = {"",
                                         " ",
                                         "water",
                                         "Water.",
                                         " water ",
                                         "deep water",
                                         "café",
                                         "cafe\u0301",
                                         "CAFÉ",
                                         "Qurʼān",
                                         "qur'an",
                                         "Łódź",
                                         "lodz",
                                         "2019",
                                         "[2019?]",
                                         "c2019",
                                         "19uu",
                                         "7",
                                         "007",
                                         "1.5",
                                         "12345 1850",
                                         "100%",
                                         "a_b",
                                         "say \"æ\"",
                                         "eng",
                                         "x' OR 1=1; --",
                                         "deep\u00A0wa\u200Dter"};

// Loads one to three batches into catalog.db in the folder, named batch1 and so on, from batch1.mrc and so
// on. Later batches replace, delete and add records. The store may then get a batch that is undone, and be
// compacted. Returns what the store should then hold.
reference::Entries MakeRandomCatalog(Dice& dice, int batches, const ScratchFolder& folder);
// The same loads, into the store or catalog at `path`. The entries have no findings.
reference::Entries LoadRandomly(Dice& dice, int batches, const ScratchFolder& folder, const std::string& path,
                                const store::Patience& patience);

}  // namespace marcsift::test
