#include "scratch_folder.hpp"

#include "experiments/data/catalogue.hpp"
#include "experiments/data/loaders.hpp"
#include "support/errors.hpp"
#include "support/optional_parts.hpp"

#include <gmock/gmock.h>

#include <algorithm>
#include <array>

namespace fastalign {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

std::string true_match(const Problem& problem, const std::string& label) {
  for (const auto [node1, node2] : problem.truth) {
    if (problem.graph1.label(node1) == label) return problem.graph2.label(node2);
  }
  return "none";
}

std::vector<double> attributes_of(const Graph& graph, const std::string& label) {
  const auto node =
      std::find(graph.labels.begin(), graph.labels.end(), label) - graph.labels.begin();
  const auto begin = graph.attributes.values.begin() + node * graph.attributes.width;
  return {begin, begin + graph.attributes.width};
}

TEST(Download, KeepsOnlyAFileWithThePublishedChecksum) {
  if (const std::string why = why_left_out("downloads"); !why.empty()) GTEST_SKIP() << why;
  const ScratchFolder folder;
  // The file's checksum is the SHA-256 of "abc".
  const DatasetFile file{"set/file",
                         "owner",
                         "commit",
                         "file",
                         "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad",
                         3};
  std::filesystem::create_directories(folder.path("mirror/owner/commit"));
  const auto fetch = [&](const std::string& served) {
    folder.write("mirror/owner/commit/file", served);
    download(file, "file://" + folder.path("mirror"), folder.path(file.name));
  };
  fetch("abc");
  EXPECT_TRUE(is_verified(file, folder.path(file.name)));
  EXPECT_THAT([&] { fetch("abd"); },
              ThrowsMessage<std::runtime_error>(HasSubstr("wrong checksum")));
  EXPECT_EQ(folder.read(file.name), "abc");
  EXPECT_FALSE(is_verified(file, folder.path("mirror/owner/commit/file")));
  EXPECT_FALSE(is_verified(file, folder.path("absent")));
}

TEST(Loaders, TrigramsAreOfCharactersNotBytes) {
  // The three hashes are Python's zlib.crc32() of " é ", "é a" and " a ".
  std::vector<double> expected(300);
  for (const std::uint32_t hash : {0x56347F53U, 0x3C248D77U, 0x8084E5DCU}) {
    expected[hash % 300] += hash >= 0x80000000 ? -1 : 1;
  }
  EXPECT_EQ(name_trigrams({"é", "A"}), expected);
  EXPECT_EQ(name_trigrams({}), std::vector<double>(300));
}

TEST(Loaders, Dbp15kKeepsNamesAndTruthThroughTheShuffle) {
  const ScratchFolder folder;
  const Problem problem = load_dbp15k(
      {folder.write("e1", "0\tu/a\n1\tu/b\n2\tu/c\n"),
       folder.write("e2", "3\tv/a\n4\tv/b\n5\tv/c\n6\tv/d\n"),
       folder.write("t1", "0\t90\t1\n1\t91\t0\n"), folder.write("t2", "3\t90\t4\n4\t92\t6\n"),
       folder.write("ref", "0\t3\n1\t4\n"),
       folder.write("names",
                    R"([[0,["a"]],[1,["b"]],[2,[]],[3,["a"]],[4,["b","x"]],[5,["c"]],[6,["d"]]])")},
      0);
  EXPECT_EQ(problem.graph1.nodes(), 3);
  EXPECT_EQ(problem.graph1.adjacency.values, (std::vector<double>{1, 1}));
  EXPECT_NE(problem.graph2.labels, (std::vector<std::string>{"3", "4", "5", "6"}));
  EXPECT_EQ(true_match(problem, "1"), "4");
  EXPECT_EQ(problem.graph2.adjacency.row_length(problem.truth[1].node2), 2);
  EXPECT_EQ(attributes_of(problem.graph2, "4"), name_trigrams({"b", "x"}));
  EXPECT_EQ(problem.anchors.size(), 1U);
}

TEST(Loaders, PpiFindsFeaturesThroughItsMap) {
  const ScratchFolder folder;
  const std::string header = "{'descr': '<f8', 'fortran_order': False, 'shape': (3, 2), }\n";
  const std::array<double, 6> features{1, 2, 3, 4, 5, 6};
  std::string npy =
      std::string("\x93NUMPY\x01\x00", 8) + static_cast<char>(header.size()) + '\0' + header;
  npy.append(reinterpret_cast<const char*>(features.data()), sizeof features);
  const std::vector<std::string> paths{folder.write("edges", "70 80\n80 90\n"),
                                       folder.write("map", R"({"90": 0, "70": 1, "80": 2})"),
                                       folder.write("feats", npy)};
  const Problem problem = load_ppi(paths, 0);
  EXPECT_EQ(attributes_of(problem.graph1, "70"), (std::vector<double>{3, 4}));
  EXPECT_EQ(attributes_of(problem.graph2, "90"), (std::vector<double>{1, 2}));
  folder.write("feats", npy.substr(0, npy.size() - 1));
  EXPECT_THROW(load_ppi(paths, 0), InputError);
}

TEST(Download, EscapesSpacesInAPath) {
  EXPECT_EQ(url_of({"", "owner", "commit", "real noise/a", "", 0}, "file:///mirror"),
            "file:///mirror/owner/commit/real%20noise/a");
}

TEST(Loaders, NodesMatchByName) {
  const ScratchFolder folder;
  const Problem problem =
      load_same_names({folder.write("a", "x y\ny z\n"), folder.write("b", "w y\ny x\n")}, 0);
  EXPECT_EQ(true_match(problem, "x") + true_match(problem, "y") + true_match(problem, "z"),
            "xynone");
}

}  // namespace
}  // namespace fastalign
