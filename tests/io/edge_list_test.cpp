#include "graph_text.hpp"

#include "io/tables/labels.hpp"

namespace fastalign {
namespace {

using namespace std::string_literals;
using testing::HasSubstr;

TEST(EdgeList, OneGraphInEveryForm) {
  expect_all("a-b b-c", {"a b\nb c",
                         "a\tb\r\nb\tc\r\n",
                         "a,b\rb,c\r",
                         "a;b\n\n;\nb;c\n",
                         "a|b\nb|c\n",
                         "a | b\nb | c\n",
                         "  a   b \n b\tc\n",
                         "a\t\tb\nb\t\tc\n",
                         "a, b\nb , c,,\n",
                         "\"a\",\"b\"\n\"b\",\"c\"\n",
                         "\uFEFFa,b\nb,c\n",
                         "sep=;\na;b\nb;c\n",
                         "a\u00A0,b\nb,c\n\x1A",
                         "# Nodes: 3\n# FromNodeId\tToNodeId\na\tb\n% more\nb\tc\n",
                         "a b # why\nb c\n",
                         "a b {}\nb c {'color': 'red'}\n",
                         "SOURCE,Target\na,b\nb,c\n",
                         "to from\nb a\nc b\n",
                         "gene1\tgene2\na\tb\nb\tc\n",
                         "Protein A,Protein B\na,b\nb,c\n",
                         "0,1\na,b\nb,c\n",
                         "My network\nsource,target\na,b\nb,c\n",
                         "My network\nsource target\na b\nb c\n",
                         "Export,2024\n,\nfrom,to\na,b\nb,c\n",
                         ",source,target\n0,a,b\n1,b,c\n",
                         ",0,1\n0,a,b\n1,b,c\n",
                         "\"\",\"V1\",\"V2\"\n\"1\",\"a\",\"b\"\n\"2\",\"b\",\"c\"\n",
                         "\"from\" \"to\"\n\"1\" \"a\" \"b\"\n\"2\" \"b\" \"c\"\n",
                         "from to\n1 a b\n2 b c\n",
                         "source,target\na,b\nsource,target\nb,c\n",
                         "source,target,year\na,b,1999\nb,c,2001\n"});
}

TEST(EdgeList, OneWeightedGraphInEveryForm) {
  expect_all("a-b:0.5 b-c:1200",
             {"a b 0.5\nb c 1.2e3\n", "a;b;0,5\nb;c;1200\n", "a\tb\t+.5\nb\tc\t1,200.0\n",
              "a,b,\"0,5\"\nb,c,1200\n", "x,y,z\na,b,0.5\nb,c,1200\n",
              "weight,from,to\n0.5,a,b\n1200,b,c\n",
              "a b {'n': 3, 'weight': 0.5}\nb c {'weight': np.float64(1200.0)}\n",
              "Source,Target,Type,Id,Label,Weight\na,b,Mixed,0,,0.5\nb,c,Mixed,1,,1200\n",
              "#node1\tnode2\thomology\tcombined_score\na\tb\t0\t0.5\nb\tc\t0.1\t1200\n",
              "a;b;0,5\nb;c;1\u202F200,0\n", "a,b,0.5\nb,c,1\u00A0200\n",
              "a b 0.25\nb a 0.5\nb c 1200\nc b 3\na c 0\n"});
}

TEST(EdgeList, DataThatLooksLikeSomethingElse) {
  const Cases cases{
      {"007 7\n7 7\n", "007-7 7-7"},
      {"node1 node2\nnode3 node4\n", "node1-node2 node3-node4"},
      {"gene1 gene2\ngene2 p53\n", "gene1-gene2 gene2-p53"},
      {"a b\n1 2\n2 a\n", "a-b a-2 1-2"},
      {"u v\n1 2\n2 3\n", "1-2 2-3"},
      {"New York\tBoston\nBoston\tLos Angeles, CA\n", "New York-Boston Boston-Los Angeles, CA"},
      {"John Smith,js\nAnn Lee,js\n", "John Smith-js js-Ann Lee"},
      {"sp|P1|A sp|P2|B\n", "sp|P1|A-sp|P2|B"},
      {"\"a,\"\"x\"\"\",\"b\nc\"\n", "a,\"x\"-b\nc"},
      {"a b\nb c 2\n", "a-b:2 b-c:2"},
      {"\u00E9 b\ne\u0301 c\n", "é-b é-c"},
      {"a b 1.234\n", "a-b:1.234"},
      {"\xFF\xFE\xE9\0 \0b\0\r\0\n\0"s, "é-b"}};
  for (const auto& [file, edges] : cases) EXPECT_EQ(read(file), edges) << file;
}

TEST(EdgeList, ErrorsNameLineAndCause) {
  const Cases cases{
      {"a b 1\n\nb c -2\n", "g:3: weight '-2' is negative"},
      {"a b nan\n", "g:1: weight 'nan' is not finite"},
      {"a b 1e999\n", "g:1: weight '1e999' is not finite"},
      {"a b 1\r\nb c heavy\r\n", "g:2: weight 'heavy' is not a number"},
      {"a b heavy\nb c 1\n", "g:1:"},
      {"a b NA\nc d 1\ne f 1\ng h 2\n", "g:1:"},
      {"a b 1 2\nb c 1 2\n", "g:1: 4 columns"},
      {"\"from\",\"to\"\n\"a\",\"b\",5\n", "g:2: 3 columns"},
      {"a b\nc\nd e\n", "g:2: a label is missing"},
      {"a\tb\t1\nb\t\t1\nc\td\t1\n", "g:2: a label is missing"},
      {"\"x\ny\",b\nb,c\n\"c,d\n", "g:4: a quote is not closed"},
      {"# nothing\n", "g: the graph is empty"},
      {"source,target\n", "g: the graph is empty"},
      {"a;b;0,5\nb;c;0.5\n", "g:2: '0.5' does not have the decimal mark of '0,5' on line 1"},
      {"\xE9 b\nb é\n", "g:1: not valid UTF-8"},
      {"\xCF\xF0\xE8\xE2 b\n", "name its encoding, as in --encoding"},
      {"a b\ncaf\xE9 \x80\n", "g:2: not valid UTF-8 text"},
      {"\0a\0 \0b\0\n"s, "as in --encoding UTF-16"},
      {"a \x1B[01;31m\x1B[Kb\x1B[m\nb c\n", "g:1: holds a terminal's colour codes"},
      {"é b\nb \xE9\n", "g:2: not valid UTF-8"},
      {"alpha beta\nbeta gamma\0\n"s, "g:2: holds a zero byte"},
      {"\x1F\x8B\x08\0\0\0"s, "g: the gzip data is damaged"},
      {"```\na b\nb c\n```\n", "g:1: begins with a Markdown code fence"},
      {",a,b,c,d\na,0,1,0,1\nb,1,0,1,0\nc,0,1,0,1\nd,1,0,1,0\nTotal,2,2,2,2\n", "with no totals"},
      {R"({"nodes": [{"id": 1}], "links": [{"source": 1, "target": 1, "weight": NaN}]})", "'NaN'"},
      {"digraph {\na -> b\n}\n", "g: this is DOT"},
      {"a b\n" + std::string(kMostLineBytes + 1, 'x'), "g:2: the line is longer than the limit"}};
  for (const auto& [file, error] : cases) EXPECT_THAT(read(file), HasSubstr(error));
}

TEST(EdgeList, AnAmbiguityNamesTheFlagThatSettlesIt) {
  const auto check = [](const std::string& file, const std::string& flag, auto field, auto value,
                        const std::string& edges) {
    EXPECT_THAT(read(file), HasSubstr(flag));
    TableOptions options;
    options.*field = value;
    EXPECT_EQ(read(file, options), edges);
  };
  check("from to\nto be\n", "--header graph1=no", &TableOptions::header, false, "from-to to-be");
  check("person,pet\nann,rex\n", "--header graph1=yes", &TableOptions::header, true, "ann-rex");
  check("a;b;1,234\n", "--decimal graph1=comma", &TableOptions::decimal, ',', "a-b:1.234");
  check("a;b;1,234\n", "--decimal graph1=point", &TableOptions::decimal, '.', "a-b:1234");
  check("a;b;1.200\nb;c;0,5\n", "--decimal graph1=comma", &TableOptions::decimal, ',',
        "a-b:1200 b-c:0.5");
  check("\xCF\xF0\xE8\xE2 b\n", "--encoding", &TableOptions::encoding, "CP1251", "Прив-b");
  check("1,2\nfrom,to\n5,6\n", "--skip-lines graph1=1", &TableOptions::skip_lines, 1U, "5-6");
  check("a,b\nfrom,to\nb,c\n", "--header graph1=no", &TableOptions::header, false,
        "a-b b-c from-to");
  check("a b 0,5\n", "--delimiter graph1=space", &TableOptions::delimiter, ' ', "a-b:0.5");
  check("#go #c\nx #c\n", "--comments graph1=no", &TableOptions::comments, false, "#go-#c #c-x");
  check("a,b # why\n", "--comments graph1=yes", &TableOptions::comments, true, "a-b");
  check("\"a b\n", "--quotes graph1=no", &TableOptions::quotes, false, "\"a-b");
  check("Title\na,b\nb,c\n", "--skip-lines graph1=1", &TableOptions::skip_lines, 1U, "a-b b-c");
  check("a pp b 2\n", "--columns graph1=", &TableOptions::columns,
        std::vector<std::string>{"1", "3", "4"}, "a-b:2");
}

TEST(EdgeList, TriplesAreToldFromWeights) {
  EXPECT_THAT(note_of("1 9 2\n2 9 3\n3 9 1\n"), HasSubstr("pass --edges typed"));
  EXPECT_THAT(note_of("1 2 2\n2 3 3\n3 1 1\n"), testing::Not(HasSubstr("--columns")));
}

TEST(Labels, ShortLongAndAccentedKeepTheirNodesAsTheIndexGrows) {
  const auto label = [](Index k, const char* accent) {
    return std::string(k % 16, 'x') + (k % 3 == 0 ? accent : "") + std::to_string(k);
  };
  Labels labels;
  for (Index k = 0; k < 2000; ++k)
    ASSERT_EQ(labels.add(label(k, k % 2 == 0 ? "\u00E9" : "e\u0301")), k);
  for (Index k = 0; k < 2000; ++k) {
    ASSERT_EQ(labels.find(label(k, "\u00E9")), k);
    ASSERT_EQ(labels.find(label(k, "e\u0301")), k);
    ASSERT_FALSE(labels.find(label(k, "") + "y"));
  }
}

TEST(MatrixMarket, CoordinatesAndArrays) {
  const std::string banner = "%%MatrixMarket matrix ";
  expect_all("1-2:2 2-3:0.5",
             {banner + "coordinate real symmetric\n% note\n\n3 3 2\n2 1 2\n3 2 .5\n",
              banner + "Coordinate Real General\r\n3 3 3\r\n1 2 1\r\n2 1 2\r\n2 3 5e-1\r\n",
              banner + "array real general\n3 3\n0\n2\n0\n2\n0\n.5\n0\n.5\n0\n",
              banner + "array real symmetric\n3 3\n0\n2\n0\n0\n.5\n0\n"});
  const Cases cases{
      {"coordinate complex general\n", "g:1: the Matrix Market line has 'complex'"},
      {"coordinate pattern general\n2 3 0\n", "g:2: an adjacency matrix is square"},
      {"coordinate pattern general\n2 2 1\n0 1\n", "g:3: an index is '0'"},
      {"coordinate pattern general\n2 2 2\n1 2\n", "ends after 1 of the 2 entries"},
      {"coordinate pattern general\n2 2 1\n1 2\n2 1\n", "g:4: more entries than the 1"},
      {"coordinate real general\n2 2 1\n1 2\n", "g:3: expected 3 numbers"},
      {"coordinate real general\n2 2 1\n1 2 -1\n", "g:3: weight '-1' is negative"},
      {"coordinate real general\n4000000000 4000000000 1\n", "g:2: the number of rows"}};
  for (const auto& [file, error] : cases) EXPECT_THAT(read(banner + file), HasSubstr(error));
  EXPECT_THAT(read("%%MatrixMarket\u00A0matrix coordinate real general\n2 2 1\n1 2 1\n"),
              HasSubstr("g:1: the Matrix Market line has"));
}

}  // namespace
}  // namespace fastalign
