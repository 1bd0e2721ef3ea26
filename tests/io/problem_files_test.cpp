#include "scratch_folder.hpp"

#include "io/files.hpp"
#include "pipeline/problem/categories.hpp"
#include "support/errors.hpp"

#include <gmock/gmock.h>

namespace fastalign {
namespace {

using testing::HasSubstr;
using Names = std::vector<std::string>;
using Pairs = std::vector<NodePair>;
using Cases = std::vector<std::pair<std::string, std::string>>;

/// Starts with two graphs that are paths of three nodes. Each test adds its own files.
struct ProblemFilesTest : testing::Test {
  ProblemFilesTest() {
    files.graph1.edges.path = folder.write("g1", "alice bob\nbob carol\n");
    files.graph2.edges.path = folder.write("g2", "007 1\n1 2\n");
  }

  Problem read(TableFile& file, const std::string& content) {
    file.path = folder.write("t", content);
    notes.clear();
    return read_problem(files, notes);
  }

  void expect_errors(TableFile& file, const Cases& cases) {
    for (const auto& [content, message] : cases) {
      try {
        read(file, content);
        ADD_FAILURE() << "accepted " << content;
      } catch (const InputError& error) {
        EXPECT_THAT(error.what(), HasSubstr(message));
      }
    }
  }

  ScratchFolder folder;
  ProblemFiles files;
  Notes notes;
};

TEST_F(ProblemFilesTest, PairsInEveryForm) {
  for (const char* content :
       {"carol 2\nalice 007\nalice 007\n", "people,ids\nalice,007\ncarol,2\n",
        ",node1,node2\n0,alice,007\n1,carol,2\n", "Known pairs\nID2;ID1\n007;alice\n2;carol\n",
        "node1\tnode2\trank\tscore\nalice\t007\t1\t0.9\ncarol\t2\t1\t0.8\n"}) {
    EXPECT_EQ(read(files.anchors, content).anchors, (Pairs{{0, 0}, {2, 2}})) << content;
  }
}

TEST_F(ProblemFilesTest, BadAnchors) {
  expect_errors(
      files.anchors,
      {{"bob 1\nAlise 2\n", "t:2: unknown label 'Alise' in graph 1; the nearest label is 'alice'"},
       {"alice 7\n", "t:1: unknown label '7' in graph 2; the nearest label is '007'"},
       {"alice x\nbob 1\n", "t:1: unknown label 'x'"},
       {"1 bob\n", "the columns may be swapped"},
       {"bob 1\n\nbob 2\n",
        "t:3: node 'bob' of graph 1 is anchored to '2' here, but to '1' on line 1"},
       {"bob 1\nalice 1\n", "t:2: node '1' of graph 2 is anchored to 'alice' here"},
       {"bob 1 0\n", "t:1: 3 columns"},
       {"\n", "t: holds no anchor"}});
}

TEST_F(ProblemFilesTest, ANodeMayHaveTwoTrueMatches) {
  EXPECT_EQ(read(files.truth, "bob 1\nbob 2\n").truth, (Pairs{{1, 1}, {1, 2}}));
}

TEST_F(ProblemFilesTest, NodeListsSetTheOrderAndAddIsolatedNodes) {
  for (const char* content :
       {"carol\nDan Lee\nbob\nalice\n", "Name\ncarol\nDan Lee\nbob\nalice\nbob\n",
        "Label,Id\nC,carol\nD,Dan Lee\nB,bob\nA,alice\n",
        "Node list\nid\ncarol\nDan Lee\nbob\nalice\n", "carol,\nDan Lee,\nbob,\nalice,\n",
        ",x\n1,carol\n2,Dan Lee\n3,bob\n4,alice\n"}) {
    const Graph graph = read(files.graph1.nodes, content).graph1;
    EXPECT_EQ(graph.labels, (Names{"carol", "Dan Lee", "bob", "alice"})) << content;
    EXPECT_EQ(graph.adjacency.columns, (std::vector<Index>{2, 0, 3, 2})) << content;
  }
  expect_errors(files.graph1.nodes, {{"alice\nbob\nkarol\n", "g1:2: node 'carol' is not in"}});
}

TEST_F(ProblemFilesTest, AttributesInEveryForm) {
  files.graph2.attributes.path = folder.write("x2", "id f g\n007 0 0\n1 0 0\n2 0 0\n");
  for (const char* content :
       {"bob 3 4\nalice 1 -2.5\ncarol 0 0\n", "who;f;g\nalice;1;-2,5\nbob;3;4\ncarol;0;0\n",
        ",0,1\nalice,1,-2.5\nbob,3,4\ncarol,0,0\n", "node,0,1\nalice,1,-2.5\nbob,3,4\ncarol,0,0\n",
        ",who,f,g\n0,alice,1,-2.5\n1,bob,3,4\n2,carol,0,0\n",
        "f g\nalice 1 -2.5\nbob 3 4\ncarol 0 0\n",
        "Id,Label,f,g\nalice,A,1,-2.5\nbob,B,3,4\ncarol,C,0,0\n"}) {
    EXPECT_EQ(read(files.graph1.attributes, content).graph1.attributes.values,
              (std::vector<double>{1, -2.5, 3, 4, 0, 0}))
        << content;
  }
}

TEST_F(ProblemFilesTest, AttributesAreMatchedByNameAndMayAddNodes) {
  files.graph1.attributes.path = folder.write("x1", "id f g\nalice 0 0\nbob 0 0\ncarol 0 0\n");
  const Graph graph =
      read(files.graph2.attributes, "id g f\n9 7 8\n007 1 2\n1 3 4\n2 5 6\n").graph2;
  EXPECT_EQ(graph.labels, (Names{"007", "1", "2", "9"}));
  EXPECT_EQ(graph.attributes.values, (std::vector<double>{2, 1, 4, 3, 6, 5, 8, 7}));
  EXPECT_THAT(notes, testing::Contains(HasSubstr("1 node without edges added")));
}

TEST_F(ProblemFilesTest, WordsStandBesideNumbersAndColumnsThatSayNothingAreLeftOut) {
  files.graph1.attributes.path = folder.write(
      "x1",
      "name,id,city,note,age,own\nalice,1,Oslo,p,30,1\nbob,2,Rome,q,40,1\ncarol,3,Oslo,r,50,0\n");
  const Problem problem =
      read(files.graph2.attributes,
           "name,Age,id,note,city\n007,31,7,s,ROME\n1,41,8,t,Bern\n2,51,9,u,Oslo\n");
  EXPECT_THAT(one_hot_attributes(problem.graph1).values,
              testing::ElementsAre(1, 0, 0, 30, 0, 1, 0, 40, 1, 0, 0, 50));
  EXPECT_THAT(one_hot_attributes(problem.graph2).values,
              testing::ElementsAre(0, 1, 0, 31, 0, 0, 1, 41, 1, 0, 0, 51));
  for (const char* column : {"left out 'own'", "left out 'id'", "left out 'note'"})
    EXPECT_THAT(notes, testing::Contains(HasSubstr(column)));
}

TEST_F(ProblemFilesTest, RowsAreCountedOnlyWhereBothFilesAreLogs) {
  const auto weights = [&](const std::string& first, const std::string& second) {
    files.graph1.edges.path = folder.write("log", first);
    return read(files.graph2.edges, second).graph1.adjacency.values;
  };
  files.anchors = files.truth = {};
  const std::string log = "a b\na b\nb a\na b\nb a\nb c\na b\na b\n";
  const std::vector<double> ones(4, 1);
  EXPECT_EQ(weights(log, log), (std::vector<double>{7, 7, 1, 1}));
  EXPECT_EQ(weights(log, "a b\nb c\n"), ones);
  EXPECT_THAT(notes, testing::Contains(HasSubstr("--repeats sum")));
  const std::string both_ways = "a b\nb a\nb c\nc b\na b\n";
  EXPECT_EQ(weights(both_ways, both_ways), ones);
  files.graph1.edges.options.repeats = Repeats::largest;
  EXPECT_EQ(weights(log, log), ones);
}

TEST_F(ProblemFilesTest, BadAttributes) {
  expect_errors(files.graph2.attributes, {{"007 1\n", "give --attrs1 and --attrs2"}});
  files.graph1.attributes.path = folder.write("x1", "alice 0 0\nbob 0 0\ncarol 0 0\n");
  expect_errors(files.graph2.attributes,
                {{"007 1 2\n1 3\n2 5 6\n", "t:2: attributes of unequal width: 1 value here, but 2"},
                 {"007 1 2\n1 3 4 5\n2 5 6\n", "t:2: attributes of unequal width: 3 values here"},
                 {"007 1\n1 3\n2 5\n", "t: attributes have unequal widths: 2 in graph 1 and 1 in"},
                 {"007 1 2\n1 inf 4\n2 5 6\n", "t:2: attribute 'inf' is not finite"},
                 {"007,1,2\n1,,4\n2,5,6\n", "t:2: attribute '' is not a number"},
                 {"007 1 2\n1 3 4\n1 5 6\n", "t:3: node '1' has a second, different row"},
                 {"7 1 2\n1 3 4\n2 5 6\n", "t: no row for node '007'"},
                 {",paper,f,g\n0,2,1,1\n1,007,1,1\n2,1,1,1\n",
                  "t:1: the labels may be in the first column"}});
}

TEST_F(ProblemFilesTest, TheLinePointsOutLikelyMistakes) {
  const Cases cases{{"1,2.0\n2,3.0\n", "labels such as 7.0 taken as 7"},
                    {"Émile b\nb éMILE\n", "'Émile' and 'éMILE' are different nodes"},
                    {"a b\nb a.\n", "'a' and 'a.' are different nodes"},
                    {"a b\tpp\ta\u00A0b\n", "are different nodes"},
                    {"cat,dog\na,b\nb,c\n", "'cat' and 'dog' have no other edge"},
                    {"a,b,\nb,c,2\n", "1 missing weight taken as the median, 2"}};
  for (const auto& [content, remark] : cases) {
    read(files.graph1.edges, content);
    EXPECT_THAT(notes.front(), HasSubstr(remark));
  }
}

TEST_F(ProblemFilesTest, OneLineSaysWhatWasDetectedAndMerged) {
  read(files.graph1.edges,
       "Title\nfrom;to;kind;weight\na;b;x;0,5\nb;a;x;1\nb;b;x;1\nb;c;x;0\n# end\n");
  EXPECT_EQ(notes.front(),
            folder.path("t") +
                ": semicolon-separated, 1 title line skipped, header on line 2, labels from 'from' "
                "'to', weights from 'weight', ignored 'kind', decimal commas, 1 comment line, 1 "
                "edge, 1 self-loop, 1 repeated or reversed merged, 1 of weight 0 dropped");
}

TEST_F(ProblemFilesTest, PriorsInEveryForm) {
  const auto scores = [&](const std::string& content) {
    std::vector<std::tuple<Index, Index, double>> entries;
    for (const auto& [i, j, score] : read(files.prior, content).prior)
      entries.emplace_back(i, j, score);
    return entries;
  };
  const auto only_bob = testing::ElementsAre(std::tuple(1, 2, 2.0));
  for (const char* content : {"score,human,mouse\n2,bob,2\n", "human,bits,mouse\nbob,2,2\n",
                              "g1,g2,adj.P.Val\nbob,2,0.01\n", "g1,g2,blast_evalue\nbob,2,0.01\n",
                              "bob 2 2\nalice * -1\n",
                              "# Fields: query id, subject id, evalue, bit score\nbob 2 1e-5 2\n",
                              "\"u\" \"v\" \"score\"\n\"1\" \"bob\" \"2\" 2\n"}) {
    EXPECT_THAT(scores(content), only_bob) << content;
  }
  expect_errors(files.prior, {{"g1,g2,edit_distance\nbob,2,1\n", "would be lower"},
                              {"node1,node2,rank\nbob,2,1\n", "would be lower"},
                              {"bob 2 1 1\n", "see --columns LIST"},
                              {"%%MatrixMarket matrix array real general\n1 1\n1\n",
                               "not numbered from 0 or 1"}});
  expect_errors(files.prior, {{"bob 2 1e-8\nalice 1 1e-7\n", "look like E-values"}});

  files.prior.options.columns = {"1", "2", "11"};
  EXPECT_THAT(scores("bob 2 90.5 100 3 0 1 100 1 100 0.01 200\n"), only_bob);
  files.prior.options.columns = {};
  files.prior_kind = PriorKind::evalue;
  EXPECT_THAT(scores("bob 2 90.5 100 3 0 1 100 1 100 0.01 200\n"), only_bob);
  EXPECT_THAT(scores("query,target,bits,evalue\nbob,2,200,0.01\n"), only_bob);
  files.prior_kind = PriorKind::detected;
  files.graph1.edges.path = folder.write("g1", "2 3\n3 1\n");
  EXPECT_THAT(scores("%%MatrixMarket matrix coordinate real general\n3 2 1\n3 2 2\n"), only_bob);
}

TEST_F(ProblemFilesTest, CategoriesUnderAHeaderOfUnknownWords) {
  files.graph2.attributes.path = folder.write("x2", "007,y\n1,x\n2,x\n");
  TableFile& file = files.graph1.attributes;
  for (const char* content :
       {"who,kind\nalice,x\nbob,y\ncarol,x\n", "kind,who\nx,alice\ny,bob\nx,carol\n",
        "Report\nwho,kind\nalice,x\nbob,y\ncarol,x\n", "0,1\nalice,x\nbob,y\ncarol,x\n",
        "\"kind\"\n\"alice\" x\n\"bob\" y\n\"carol\" x\n"}) {
    EXPECT_THAT(one_hot_attributes(read(file, content).graph1).values,
                testing::ElementsAre(1, 0, 0, 1, 1, 0))
        << content;
  }
  EXPECT_EQ(read(file, "alice,x\nbob,y\ndave,name\ncarol,x\n").graph1.nodes(), 4);
  file.options.columns = {"id", "chromosome"};
  EXPECT_THAT(
      one_hot_attributes(read(file, "id,chromosome\nalice,1\nbob,x\ncarol,1\n").graph1).values,
      testing::ElementsAre(1, 0, 0, 0, 1, 0, 1, 0, 0));
  expect_errors(file, {{"id,chromosome\nalice,1\nbob,NA\ncarol,1\n", "'NA' is not a number"}});
}

}  // namespace
}  // namespace fastalign
