#pragma once

// These functions ask the repository around the working directory about commits. Outside a
// repository, or without git, they find none.

#include <map>
#include <optional>
#include <string>
#include <vector>

namespace fastalign::compare {

struct GitCommit {
  std::string hash;
  std::string date;  ///< the committer date, in ISO 8601
  std::string subject;
};

/// Runs git and returns its output. If git fails, throws an InputError that quotes its message.
std::string run_git(std::vector<std::string> arguments, const std::string& input = {});

/// Looks up references and hashes, and leaves out the names that are not commits.
std::map<std::string, GitCommit> find_commits(const std::vector<std::string>& names);

std::optional<GitCommit> find_commit(const std::string& name);

/// Orders whole hashes so that ancestors come first, and otherwise by their dates.
std::vector<std::string> in_order_of_ancestry(const std::vector<std::string>& hashes);

/// True if two commit ids are equal, or are a hash and its abbreviation.
bool same_commit(const std::string& a, const std::string& b);

bool is_hexadecimal(const std::string& text);

}  // namespace fastalign::compare
