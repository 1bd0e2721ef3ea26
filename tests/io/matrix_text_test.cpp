#include "graph_text.hpp"

namespace fastalign {
namespace {

using testing::HasSubstr;
using testing::Not;

TEST(MatrixText, PlaceholdersAndNoNamesGiveNumbersFromOne) {
  const std::string rows = "0,1,0,0\n1,0,2,0\n0,2,0,0\n0,0,0,0\n";
  expect_all(
      "1-2 2-3:2 4",
      {rows, "Var1,Var2,Var3,Var4\n" + rows,
       "VAR4, VAR3, VAR2, VAR1\n0, 0, 1, 0\n0, 2, 0, 1\n0, 0, 2, 0\n0, 0, 0, 0\n",
       "id1,id2,id3,id4\n" + rows, "4\n" + rows, "My matrix\n1,2,3,4\n" + rows,
       "0.0e+00 1.0e+00 0.0e+00 0.0e+00\n1.0e+00 0 2.0e+00 0\n0 2 0 0\n0 0 0 0\n",
       "\"\",\"V1\",\"V2\",\"V3\",\"V4\"\n1,0,1,0,0\n2,1,0,2,0\n3,0,2,0,0\n4,0,0,0,0\n",
       "\"V1\" \"V2\" \"V3\" \"V4\"\n\"1\" 0 1 0 0\n\"2\" 1 0 2 0\n\"3\" 0 2 0 0\n\"4\" 0 0 0 0\n",
       ",X1,X2,X3,X4\n1,0,1,0,0\n2,1,0,2,0\n3,0,2,0,0\n4,0,0,0,0\n"});
  EXPECT_EQ(read(rows, with(&TableOptions::first_node, 0)), "0-1 1-2:2 3");
  EXPECT_EQ(read("0,1,2,3\n" + rows), "0-1 1-2:2 3");
  EXPECT_EQ(read("V1,V2,V3,V4\n" + rows, columns({"label"})), "V1-V2 V2-V3:2 V4");
  expect_all("1-2 2-3", {"0 1 0\n1 0 1\n0 1 0\n",
                         "V1,V2,V3\nFALSE,TRUE,FALSE\nTRUE,FALSE,TRUE\nFALSE,TRUE,FALSE\n"});
}

TEST(MatrixText, NamesAboveOrBeside) {
  expect_all("a-b:0.5 b-c d",
             {",a,b,c,d\na,0,.5,0,0\nb,.5,0,1,0\nc,0,1,0,0\nd,0,0,0,0\n",
              "gene\ta\tb\tc\td\na\t0\t.5\t0\t0\nb\t.5\t0\t1\t0\nc\t0\t1\t0\t0\nd\t0\t0\t0\t0\n",
              "a b c d\n0 .5 0 0\n.5 0 1 0\n0 1 0 0\n0 0 0 0\n",
              "a 0 .5 0 0\nb .5 0 1 0\nc 0 1 0 0\nd 0 0 0 0\n",
              ",a,b,c,d\n0,0,.5,0,0\n1,.5,0,1,0\n2,0,1,0,0\n3,0,0,0,0\n",
              ";a;b;c;d\na;;;;\nb;0,5;;;\nc;;1;;\nd;;;;\n",
              ",d,c,b,a\na,0,0,.5,0\nb,0,1,0,.5\nc,0,0,1,0\nd,0,0,0,0\n"});
}

TEST(MatrixText, SquareEdgeListsStayEdgeLists) {
  EXPECT_EQ(read("1 2 1\n2 3 2\n3 4 1\n"), "1-2 2-3:2 3-4");
  EXPECT_EQ(read("0 1\n1 2\n"), "0-1 1-2");
  EXPECT_EQ(read("0 1 1\n1 2 1\n2 0 1\n"), "0-1 0-2 1-2");
  EXPECT_EQ(read("V1,V2,V3\n1,2,5\n2,3,5\n3,4,5\n"), "1-2:5 2-3:5 3-4:5");
  EXPECT_EQ(read(" source , target , weight \na,b,1\nb,c,1\nc,d,1\n"), "a-b b-c c-d");
  EXPECT_EQ(read(",V1,V2\n1,1,2\n2,2,3\n"), "1-2 2-3");
  EXPECT_EQ(read("from,to,weight,year\n1,2,1,1999\n2,3,1,1999\n3,4,1,2000\n4,5,1,2001\n"),
            "1-2 2-3 3-4 4-5");
}

TEST(MatrixText, Errors) {
  const Cases cases{
      {"V1,V2,V3,V4,V5\n0,1,0,0,1\n1,0,0,0,0\n0,0,0,1,0\n0,0,1,0,0\n",
       "this has 4 rows and 5 columns"},
      {"V1,V2,V3,V4,note\n0,1,0,0,x\n1,0,0,0,x\n0,0,0,1,x\n0,0,1,0,x\n",
       "this looks like a matrix"},
      {"0 1 0 0 1\n1 0 0 0 0\n0 0 0 1 0\n0 0 1 0 0\n", "this has 4 rows and 5 columns"},
      {",w,x,y,z\na,0,1,0,0\nb,1,0,0,0\nc,0,0,0,1\nd,0,0,1,0\n",
       "row 1 is 'a' and its column is 'w'"},
      {"0 1 0 0\n1 0 0 0\n0 0 0\n0 0 0 0\n", "g:3: the row has 3 numbers"},
      {"0 1 0 0\n1 0 0 0\n0 NA 0 0\n0 0 0 0\n", "g:3: weight 'NA' is not a number"},
      {"0 -1 0 0\n-1 0 0 0\n0 0 0 0\n0 0 0 0\n", "g:1: the weight -1 in row 1 and column 2"}};
  for (const auto& [file, error] : cases) EXPECT_THAT(read(file), HasSubstr(error));
}

TEST(Metis, EveryFormatCode) {
  expect_all("1-2 2-4 3", {"% note\n4 2\n2\n1 4\n\n2\n", "4 2 10\n7 2\n7 1 4\n7\n7 2\n"});
  expect_all("1-2:5 3", {"3 1 1\n2 5\n1 5\n", "3 1 111 2\n1 7 7 2 5\n1 7 7 1 5\n1 7 7\n"});
  // A ring in METIS format has two numbers on each line, and must not be taken for an edge list.
  EXPECT_EQ(read("4 4\n2 4\n1 3\n2 4\n1 3\n"), "1-2 1-4 2-3 3-4");
  EXPECT_THAT(read("4 3\n2 3 4\n1\n1\n", {}, "g.graph"), HasSubstr("the 3 edges declared need 6"));
  EXPECT_THAT(read("3 1\n2\n3\n\n", stated(Format::metis)), HasSubstr("at both of its nodes"));
}

TEST(AdjacencyList, InEveryForm) {
  expect_all("a-b a-c b-c d",
             {"# GMT\n#\na b c\nb c\nc\nd\n", "a,b,c\nb,a,c\nc,a,b\nd,,\n", "a: b, c\nb: c\nd:\n",
              "a 2\nb {}\nc {'weight': 1}\nb 1\nc {}\nc 0\nd 0\n", "a\tb\tc\nb\tc\nc\nd\n"});
  EXPECT_THAT(read("1 2\n2 3\n3\n4 5\n5 6\n6 7\n"), HasSubstr("g:3: a label is missing"));
  EXPECT_THAT(read("1 2\n2 3\n3\n4 5\n5 6\n6 7\n"), Not(HasSubstr("adjlist")));
}

}  // namespace
}  // namespace fastalign
