// A search's findings, in words.
#pragma once

#include "study/explore/search.hpp"

namespace cubesim::study::explore {

/// What is known of one candidate: a row of results.csv.
struct Verdict {
  std::string status;
  std::string evidence;  ///< What `rate` is. Empty if there is none.
  double rate = 0;
  std::string limit;  ///< The parameter that keeps it from the target.
  std::string reason;
};

Verdict verdict_on(const Search& search, const Machine& machine, const Candidate& candidate);

/// For a machine that fails though it is cheaper than the winner, its best candidate. Else null.
const Candidate* cheaper_miss(const Search& search, const Machine& machine);

struct Entry {
  std::string machine;  ///< As assignments.
  std::string figures;
};

struct Answer {
  std::string question;
  std::string searched;
  std::string held;
  std::string answer;  ///< In one sentence.
  Entry choice;        ///< The winner or the nearest.
  std::vector<Entry> runners_up;
  std::vector<Entry> cheaper;                              ///< With why they fail.
  std::vector<std::pair<std::string, std::string>> notes;  ///< Each under a name.
  std::vector<std::string> failures;                       ///< Of runs that broke.
  bool is_in_doubt = false;  ///< One of those machines might have been the answer.
};

Answer answer_from(const Search& search, const std::filesystem::path& folder);

/// The winner, or else the nearest. Null if there is neither.
const Choice* chosen(const Search& search);

}  // namespace cubesim::study::explore
