#include "graph_text.hpp"

namespace fastalign {
namespace {

using testing::HasSubstr;
using testing::Not;

/// Formats `line` once for each of 40 edges among 20 nodes. In it, {0} and {1} are the edge's ends,
/// numbered from 1, {2} is 0 or 1, and {3} is the line's index.
std::string rows(const std::string& line) {
  std::string text;
  for (int k = 0; k < 40; ++k) {
    text +=
        fmt::format(fmt::runtime(line), k / 2 + 1, (k / 2 + 1 + k % 2 * 4) % 20 + 1, k % 3 % 2, k);
  }
  return text;
}

TEST(Readings, KnownLayoutsGiveThePlainGraph) {
  const std::string biogrid =
      "#BioGRID Interaction ID\tEntrez Gene Interactor A\tEntrez Gene Interactor B\tOfficial "
      "Symbol Interactor A\tOfficial Symbol Interactor B\tExperimental System\tScore\n";
  const std::string mitab = rows(
      "u:{0}\tu:{1}\t-\t-\t\"a\"b\t-\tpsi-mi:\"MI:0018\"(two "
      "hybrid)\t-\t-\ttaxid:1\ttaxid:1\t-\t-\t-\t-\n");
  expect_all(
      read(rows("u:{0} u:{1}\n")),
      {biogrid + "1\t1\t2\tu:1\tu:2\tx\t0\n1\t1\t2\tu:1\t-\tx\t-\n" +
           rows("{3}\t{0}\t{1}\tu:{0}\tu:{1}\tTwo-hybrid\t-\n"),
       mitab, "A title\n" + mitab,
       "#ID(s) interactor A\tID(s) interactor B\tAlt. ID(s) interactor A\tAlt. ID(s) interactor "
       "B\tAlias(es) interactor A\tAlias(es) interactor B\tInteraction detection method(s)\n" +
           mitab,
       "A title\n" + mitab, "id\tsubject\tpredicate\tobject\n" + rows("e{3}\tu:{0}\tr{2}\tu:{1}\n"),
       rows("u:{0}\thttp://r/{2}\tu:{1}\n"), "gene1,gene2,pvalue\n" + rows("u:{0},u:{1},{2}e-9\n"),
       "gene1,gene2,adj.P.Val\n" + rows("u:{0},u:{1},{2}e-9\n"),
       "gene1,gene2,FDR\n" + rows("u:{0},u:{1},{2}e-9\n"), "20 40\n" + rows("u:{0} u:{1}\n")});
  EXPECT_EQ(read(biogrid + "1\t5\t6\ta\tb\tx\t2\n"), "a-b:2");
  EXPECT_EQ(read(biogrid + "1\t5\t6\ta\tb\tx\t-\n", columns({"2", "3"})), "5-6");
  EXPECT_EQ(read("from,to,p\na,b,0.001\n"), "a-b");
  EXPECT_EQ(read("from,to,p\na,b,0.9\n"), "a-b:0.9");
  EXPECT_EQ(read("from,to,paper_id\na,b,7\n"), "a-b");
  EXPECT_EQ(read("student_id,course_id,grade\na,b,7\n"), "a-b:7");
  EXPECT_THAT(note_of("from,to,distance\na,b,7\n"), HasSubstr("each distance d made a weight"));
  EXPECT_EQ(read("gene1,gene2,-log10(pvalue)\na,b,7\n"), "a-b:7");
  EXPECT_EQ(read("ticket,caller,callee\nt,a,b\n", columns({"Caller", "callee"})), "a-b");
}

TEST(Readings, TheSidesOfKonectStayApart) {
  EXPECT_EQ(read("% bip unweighted\n% 2 2 1\n1 1\n2 1\n"), "1-right:1 right:1-2");
  EXPECT_EQ(read("% bip posweighted\n1 1 3 999999999\n"), "1-right:1:3");
  EXPECT_EQ(read("% bip unweighted\n1 3\n2 3\n"), "1-3 3-2");
}

TEST(Readings, AFirstLineOfCounts) {
  const std::string edges = rows("{0} {1}\n");
  expect_all(read(edges), {"20 40\n" + edges, "40 20\n" + edges, "20 20 40\n" + edges,
                           "% note\n20 40\n" + rows("{0} {1} 1\n")});
  EXPECT_EQ(read("21 40\n" + edges), read(edges) + " 21");
  EXPECT_THAT(read("20 40\n" + edges, with(&TableOptions::header, false)),
              testing::StartsWith("20-40 "));
  EXPECT_THAT(note_of("20 45\n" + edges),
              HasSubstr("line 1 is read as an edge, but no other has node 45"));
  EXPECT_THAT(read("20\n40\n" + edges), HasSubstr("pass --skip-lines graph1=2"));
  const std::string tree = read("9 8\n1 2\n1 3\n1 4\n2 5\n2 6\n3 7\n3 8\n4 9\n");
  EXPECT_THAT(tree, HasSubstr("--skip-lines graph1=1 if it gives the counts"));
  EXPECT_THAT(tree, HasSubstr("--header graph1=no if it is an edge"));
  EXPECT_THAT(read("9 8\n8 7\n7 6\n6 5\n5 4\n4 3\n3 2\n2 1\n1 0\n"),
              testing::StartsWith("9-8 8-7"));
}

TEST(Readings, AThirdColumnOfNodesStopsWithBothFlags) {
  const std::string triples = rows("{0} {2} {1}\n");
  EXPECT_THAT(read(triples),
              HasSubstr("--edges typed for 'head relation tail', or --columns graph1=1,3 to ignore "
                        "its relations, or --columns graph1=1,2,3"));
  EXPECT_EQ(read(triples, columns({"1", "3"})), read(rows("{0} {1}\n")));
  EXPECT_THAT(read(triples, columns({"1", "2", "3"})), testing::StartsWith("1-1:"));

  const std::string neighbours = "1 2 5\n2 3\n3 4 8\n4 5\n5 6 2\n6 7\n7 8 4\n8 1\n";
  EXPECT_THAT(
      read(neighbours),
      HasSubstr("--format graph1=adjlist for an adjacency list, or --columns graph1=1,2,3"));
  EXPECT_THAT(read(neighbours, stated(Format::adjacency_list)),
              testing::StartsWith("1-2 1-5 1-8 2-5"));
  // This weighted tree has a line for every node but one, so it resembles an adjacency list.
  EXPECT_THAT(read("2 1 5\n3 1 7\n4 2 8\n5 2 9\n6 3 4\n7 3 2\n8 4 6\n9 4 3\n"),
              testing::StartsWith("2-1:5"));
}

TEST(Readings, ATableThatNeverRepeatsAPairIsAnEdgeList) {
  for (const int first_item : {1, 101}) {
    std::string ratings;
    for (int k = 0; k < 60; ++k)
      ratings += fmt::format("{} {} {}\n", k / 3 + 4, k % 3 + first_item, k * 7 % 23 + 1);
    EXPECT_EQ(read(ratings), read(ratings, columns({"1", "2", "3"})));
    EXPECT_EQ(note_of(ratings).find("warning") == std::string::npos, first_item == 101);
  }
}

TEST(Readings, AFewRowsWithAnotherReadingGetAWarning) {
  const Cases cases{{"1 0 2\n1 0 3\n2 1 3\n3 1 4\n", "--edges typed for"},
                    {"1 likes 2\n2 knows 3\n3 likes 1\n", "--edges typed for"},
                    {"e 1 2\ne 2 3\ne 3 1\n", "--columns graph1=2,3 to"},
                    {"0 0 1\n1 0 2\n2 1 2\n3 2 3\n", "--columns graph1=2,3 to"},
                    {"1 2 3\n2 3\n3 4\n4 1\n", "--format graph1=adjlist"},
                    {"a\tb,c\nb\tc,d\nc\td\n", "--format graph1=adjlist"},
                    {"4 3\n1 2\n2 3\n2 4\n", "--skip-lines graph1=1"},
                    {"nodes 4\n1 2\n2 3\n2 4\n", "'nodes' is read as a node"},
                    {"(1, 2)\n(2, 3)\n(3, 4)\n", "brackets"},
                    {"user_id,item_id,rating\n1,1,5\n1,2,3\n", "'% bip'"}};
  for (const auto& [file, warning] : cases) {
    const std::string note = note_of(file);
    EXPECT_THAT(note.substr(std::min(note.find("\nwarning: "), note.size())), HasSubstr(warning));
  }
  for (const char* file : {"1 2 1\n2 3 2\n3 4 1\n", "1 2 5\n1 3 20\n2 3 7\n", "1 2\n2 3\n3 1\n",
                           "% bip\nuser_id,item_id\n1,1\n1,2\n"}) {
    EXPECT_THAT(note_of(file), Not(HasSubstr("warning"))) << file;
  }
  for (const char* file : {"a\tb,c\nb\tc\n", "a,\"['b', 'c']\"\nb,['c']\n"})
    EXPECT_EQ(read(file, stated(Format::adjacency_list)), "a-b a-c b-c");
}

TEST(Readings, RelationsAndSignificanceAreNoWeights) {
  expect_all("1-2 2-3", {"h r t\n1 0 2\n2 5 3\n", "h,t,r\n1,2,0\n2,3,5\n", "s;p;o\n1;0;2\n2;5;3\n",
                         "e1 rel e2\n1 0 2\n2 5 3\n", "subj pred obj\n1 0 2\n2 5 3\n",
                         "from,to,edge_type\n1,2,0\n2,3,5\n", "1 -- 2\n2 -- 3\n",
                         "from,to,raw_p\n1,2,0\n2,3,0.01\n", "from,to,p_fdr_bh\n1,2,0\n2,3,0.5\n",
                         "\"u\" \"v\" \"year\"\n\"1\" 1 2 1999\n\"2\" 2 3 2001\n"});
  EXPECT_EQ(read("gene1,r,gene2\na,0.5,b\n"), "a-b:0.5");
  EXPECT_EQ(read("\"u\" \"v\" \"w\"\n\"1\" \"a\" \"b\" 2\n"), "a-b:2");
}

TEST(Readings, SmallMatrices) {
  expect_all("1-2:2 2-3:3", {"0 2 0\n0 0 3\n0 0 0\n", "V1,V2,V3\n0,2,0\n0,0,3\n0,0,0\n",
                             "node,1,2,3\n1,0,2,0\n2,2,0,3\n3,0,3,0\n"});
  EXPECT_EQ(read("1 0.5 0\n0.5 1 0\n0 0 1\n"), "1-1 1-2:0.5 2-2 3-3");
  EXPECT_EQ(read(",0,1\n0,0,1\n1,1,2\n"), "0-1 1-2");
  EXPECT_EQ(read(",0,1,2\n0,0,1,0.5\n1,1,2,7\n2,2,3,9\n"), "0-1:0.5 1-2:7 2-3:9");
  EXPECT_EQ(read(",0,1,2\n0,1,2,0\n1,2,0,3\n2,0,3,0\n"), "0-0 0-1:2 1-2:3");
}

TEST(Readings, OtherFormatsAreNamedAndGetNoAdvice) {
  EXPECT_THAT(read("c note\np edge 3 2\ne 1 2\ne 2 3\n"), HasSubstr("this is DIMACS"));
  EXPECT_THAT(read("graph mine {\n0 -- 1;\n}\n"), HasSubstr("this is DOT"));
  EXPECT_EQ(read("a p 1\np sp 2\n"), "a-p p-sp:2");
}

TEST(Readings, OnlyAdviceThatGivesTheGraphIsGiven) {
  const Cases cases{
      {rows("n{0} r{2} n{1} 1.5\n"), "1,3,4"},
      {rows("{0} r{2} {1} 1{2}\n"), "1,3,4"},
      {"1 3 1.42 knows\n2 3 2.53 likes\n4 3 2.68 likes\n", "1,2,3"},
      {rows("n{0} n{1} r{2}\n"), "1,2"},
      {rows("n{0} n{1} r{2} s{2}\n"), "1,2"},
      {rows("n{0} r{2} n{1} s{2}\n"), "1,3"},
      {rows("{3} {0} {1} 0.5\n"), "2,3,4"},
      {rows("{0} {1} 2 10000000{3:02}\n"), "1,2,3"},
      {rows("n{0} 0.{3} n{1}\n"), "1,3,2"},
      {rows("n{0} m{1} r{2}\n"), "1,2"},
      {"ticket,caller,channel,callee,minutes\n" + rows("t{3},n{0},c{2},n{1},1.5\n"), "2,4,5"}};
  for (const auto& [file, list] : cases) {
    const std::string error = read(file);
    EXPECT_THAT(error, HasSubstr(": pass --columns graph1=" + list + " for")) << file;
    EXPECT_EQ(error.find("--"), error.rfind("--")) << error;
  }
  EXPECT_THAT(read("40\n" + rows("{0} {1} {2}\n")), HasSubstr("pass --skip-lines graph1=1"));
  EXPECT_THAT(read("a b c\nb d\nd e\ne c\n"), Not(HasSubstr("--columns graph1=1,2")));
}

TEST(Readings, AnEdgeListThatResemblesAnotherLayoutIsStillAnEdgeList) {
  const std::vector<int> weights{17, 6,  17, 17, 8,  1,  1,  12, 19, 14, 3, 5, 8, 8, 2,  14,
                                 14, 20, 15, 2,  11, 18, 16, 4,  12, 1,  5, 3, 4, 1, 15, 6};
  std::string ring;
  for (size_t node = 0; node < weights.size(); ++node) {
    ring += fmt::format("{} {} {}\n", node + 1, (node + 1) % weights.size() + 1, weights[node]);
  }
  // This path's first edge, "9 10 9", looks like a header with the counts of rows, columns and
  // entries.
  const std::string path =
      "9 10 9\n5 4 6\n9 8 10\n1 0 13\n1 2 14\n7 6 17\n3 4 17\n8 7 11\n3 2 6\n5 6 18\n";
  for (const std::string& file : {ring, path}) {
    EXPECT_THAT(read(file), Not(HasSubstr("/g:")));
    EXPECT_EQ(read(file), read("from to weight\n" + file));
  }
}

TEST(Readings, DistancesPValuesAndTimesAreNeverStrengths) {
  const std::string lengths = "from,to,length\na,b,0\nb,c,10\nc,d,10\nd,e,30\n";
  EXPECT_EQ(read(lengths), "a-b b-c:0.5 c-d:0.5 d-e:0.25");
  EXPECT_EQ(read(lengths, with(&TableOptions::weights, Weights::given)), "a b-c:10 c-d:10 d-e:30");
  const std::string unnamed = "a b 0.01\nb c 1e-9\nc d 0\n";
  EXPECT_THAT(read(unnamed), HasSubstr("--weights graph1=pvalue"));
  EXPECT_EQ(read(unnamed, with(&TableOptions::weights, Weights::pvalue)), "a-b:3 b-c:10 c-d:10");
  EXPECT_EQ(read("from to pvalue\n" + unnamed, columns({"from", "to", "pvalue"})),
            "a-b:3 b-c:10 c-d:10");
  EXPECT_EQ(read("a b 2e-07\nb c 1e-07\nc d 3e-07\n"), "a-b:2e-07 b-c:1e-07 c-d:3e-07");
  EXPECT_EQ(read("a b 1600000000\nb c 1600000300\nc d 1600000900\n"), "a-b b-c c-d");
}

TEST(Readings, WhatIsImplausibleGetsAWarning) {
  const Cases cases{
      {rows("a{2} b\n"), "40 rows give only 3 nodes"},
      {rows("{0} {1}\n{0} {1}\n{1} {0}\n"),
       "80 of 120 rows repeat an edge: to add up their weights, pass --repeats graph1=sum"},
      {rows("n{0} r{2}\n"), "may be kinds of edge"},
      {rows("n{0} 0.{3}\n"), "what look like weights"},
      {rows("{0} {0}\n"), "40 of 40 edges are self-loops"},
      {rows("{0} {1} {2}\n"), "27 of 40 edges have weight 0"}};
  for (const auto& [file, warning] : cases) {
    EXPECT_THAT(note_of(file), testing::AllOf(HasSubstr("\nwarning: "), HasSubstr(warning)));
  }
  for (const char* line : {"{0} {1}\n{1} {0}\n", "hub n{3}\n", "n{3} hub\n", "u{0} v{1} 3\n"}) {
    EXPECT_THAT(note_of(rows(line)), Not(HasSubstr("warning"))) << line;
  }
}

TEST(Readings, NegativeWeightsHaveAWayOnInEveryFormat) {
  for (const char* file :
       {"1 2 -2\n2 3 4\n", "0 -2 0\n-2 0 4\n0 4 0\n", "3 2 1\n2 -2\n1 -2 3 4\n2 4\n",
        "%%MatrixMarket matrix coordinate real general\n3 3 2\n1 2 -2\n2 3 4\n",
        "*Vertices 3\n*Edges\n1 2 -2\n2 3 4\n",
        "LEDA.GRAPH\nvoid\nint\n3\n|{}|\n|{}|\n|{}|\n2\n1 2 0 |{-2}|\n2 3 0 |{4}|\n"}) {
    EXPECT_THAT(read(file), HasSubstr("is negative: pass --weights graph1=absolute")) << file;
    EXPECT_EQ(read(file, with(&TableOptions::weights, Weights::absolute)), "1-2:2 2-3:4");
    EXPECT_EQ(read(file, with(&TableOptions::weights, Weights::positive)), "1 2-3:4");
    EXPECT_EQ(read(file, with(&TableOptions::weights, Weights::none)), "1-2 2-3");
  }
}

TEST(Readings, RepeatsAddUpInEitherDirection) {
  const TableOptions sum = with(&TableOptions::repeats, Repeats::sum);
  EXPECT_EQ(read("a b 1\nb a 2\na b 4\nc c 1\nc c 2\n", sum), "a-b:7 c-c:3");
  EXPECT_THAT(note_of("a b 1\nb c 2\na b 4\n"), HasSubstr("pass --repeats graph1=sum"));
  EXPECT_EQ(read("0 2 0\n2 0 1\n0 1 0\n", sum), "1-2:2 2-3");
}

}  // namespace
}  // namespace fastalign
