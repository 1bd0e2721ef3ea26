#include "graph_text.hpp"

namespace fastalign {
namespace {

using testing::HasSubstr;
using testing::Not;

TEST(KeyedFormats, OneGraphInEach) {
  const std::string pajek = "% note\n*Network n\n*Vertices 4\n4 e\n1 é 0.1 0.2\n2 \"b c\"\n3 d\n";
  expect_all(
      "é-b c:0.5 b c-d:2 e",
      {
          R"(Creator "igraph" graph [ node [ id 7 name "&#233;" ] node [ id 8 name "b c" graphics [ id 1 ] ]
       # a comment ]
       node [id 9 name "d"] node [id 3 name "e"] edge [source 7 target 8 value .5] edge [source 8 target 9 value 2]])",
          pajek + "*Arcs\n*Edges\n1 2 0.5 c Red\n2 3 2\n*Partition p\n*Vertices 4\n1\n",
          "A title\n" + pajek + "*Matrix\n0 .5 0 0\n0 0 2 0\n0 0 0 0\n0 0 0 0\n",
          R"({"links": [{"source": "é", "target": "b c", "weight": 0.5, "key": 0}, {"source": "b c", "target": "d", "weight": 2}],
        "nodes": [{"id": "\u00e9"}, {"id": "b c", "at": {"id": NaN}}, {"id": "d"}, {"id": "e"}]})",
          R"({"nodes": [{"name": "é"}, {"name": "b c"}, {"name": "d"}, {"name": "e"}],
        "links": [{"source": 0, "target": 1, "value": 0.5}, {"source": 1, "target": 2, "value": 2}]})",
          R"({"nodes": [{"id": "é"}, {"id": "b c"}, {"id": "d"}, {"id": "e"}],
        "edges": [{"source": 0, "target": 1, "weight": 0.5}, {"source": 1, "target": 2, "weight": 2}]})",
          R"({"elements": {"nodes": [{"data": {"id": "é"}}, {"data": {"id": "b c"}}, {"data": {"id": "d"}}, {"data": {"id": "e"}}],
        "edges": [{"data": {"source": "é", "target": "b c", "weight": 0.5}}, {"data": {"source": "b c", "target": "d", "weight": 2}}]}})",
          R"(<gexf><graph><nodes><node id="0" label="é"/><node id="1" label="b c"><nodes><node id="2" label="d"/></nodes></node>
       <node id="3" label="e"/></nodes><edges><edge source="0" target="1" weight="0.5"/><edge source="1" target="2" weight="2"/></edges></graph></gexf>)",
          R"(<gexf><graph><attributes class="edge"><attribute id="0" title="score" type="float"><default>2</default></attribute></attributes>
       <nodes><node id="é" label="A"/><node id="b c" label="B"/><node id="d" label="C"/><node id="e" label="D"/></nodes>
       <edges><edge source="é" target="b c"><attvalues><attvalue for="0" value=".5"/></attvalues></edge><edge source="b c" target="d"/></edges></graph></gexf>)",
          R"(<graph><att name="name" value="g"/><node id="-1" label="é"/><node id="-2" label="b c"/><node id="-3" label="d"/><node id="-4" label="e"/>
       <edge source="-1" target="-2" label="x"><att name="weight" type="real" value=".5"/></edge><edge source="-2" target="-3" weight="2"/></graph>)"});
}

TEST(KeyedFormats, NodesWithoutNames) {
  EXPECT_EQ(read("*Vertices 4\n*Edgeslist\n1 2 3\n"), "1-2 1-3 4");
  EXPECT_EQ(read("*Vertices 3 1\n*Matrix\n0 2\n"), "1-3:2 2");
  EXPECT_EQ(read("*Vertices 2\n1 a\n2 a\n*Edges\n1 2 c Red\n"), "1-2");
  EXPECT_EQ(read("graph[node[id 5]node[id 6]edge[source 5 target 6 key 0]]"), "5-6");
  EXPECT_EQ(read(R"({"nodes": [{}, {}], "links": [{"source": 1, "target": 0}]})"), "0-1");
  EXPECT_EQ(
      read(R"({"nodes": [{"id": [0, 1]}, {"id": 2}], "links": [{"source": [0, 1], "target": 2}]})"),
      "(0, 1)-2");
}

TEST(KeyedFormats, NumbersThatAreIdsAreNotPositions) {
  const std::string nodes = R"({"nodes": [{"id": 2}, {"id": 0}, {"id": 1}], )";
  EXPECT_EQ(read(nodes + R"("links": [{"source": 0, "target": 1}]})"), "2 0-1");
}

TEST(KeyedFormats, DirectionsAreRemarkedOn) {
  const Cases files{
      {"graph [ directed 1 node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 ] ]",
       "graph [ directed 0 node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 ] ]"},
      {"*Vertices 2\n*Arcs\n1 2\n", "*Vertices 2\n*Arcs\n*Edges\n1 2\n"},
      {R"({"directed": true, "nodes": [1, 2], "links": [{"source": 1, "target": 2}]})",
       R"({"directed": false, "nodes": [1, 2], "links": [{"source": 1, "target": 2}]})"},
      {"<gexf><graph defaultedgetype='directed'><edge source='a' target='b'/></graph></gexf>",
       "<gexf><graph defaultedgetype='undirected'><edge source='a' target='b'/></graph></gexf>"},
      {"<gexf><graph><edge source='a' target='b' type='directed'/></graph></gexf>",
       "<gexf><graph><edge source='a' target='b'/></graph></gexf>"},
      {"<graph directed='1'><node id='a'/><node id='b'/><edge source='a' target='b'/></graph>",
       "<graph directed='0'><node id='a'/><node id='b'/><edge source='a' target='b'/></graph>"},
      {"0 1 0\n0 0 1\n1 0 0\n", "0 1 0\n1 0 1\n0 1 0\n"},
      {"% asym unweighted\n1 2\n", "% sym unweighted\n1 2\n"},
      {"subject,predicate,object\na,r,b\n", "gene1,kind,gene2\na,r,b\n"}};
  for (const auto& [directed, undirected] : files) {
    EXPECT_THAT(note_of(directed), HasSubstr(", directed")) << directed;
    EXPECT_THAT(note_of(undirected), Not(HasSubstr(", directed"))) << undirected;
  }
}

TEST(KeyedFormats, Errors) {
  const Cases cases{
      {"graph [\nnode [ id 1 ]\n", "the file ends before its lists are closed"},
      {"graph [\nnode [ id 1\nnode [ id 2 ] ]", "g:3: this node is not directly inside the graph"},
      {"graph [\nnode [ label \"a\" ] ]", "g:2: the node has no id"},
      {"graph [ node [ id 1 label \"a ] ]", "a quote is not closed"},
      {"graph [ node [ id 1 label \"a\" ]\nedge [ source 1 target 2 ] ]",
       "g:2: the target '2' is no node's id"},
      {"graph [ ] graph [ ]", "a second graph begins"},
      {"*Vertices 2\n*Edges\n1 3\n",
       "g:3: a vertex is '3', but must be a whole number from 1 to 2"},
      {"*Vertices 2\n*Matrix\n0 1\n", "the matrix has 2 entries, but needs 2 x 2"},
      {"*Vertices 2\n*Edges\n1 2 -1\n", "g:3: weight '-1' is negative: pass --weights"},
      {"*Vertices 1\n*Vertices 1\n", "g:2: a second network begins"},
      {"{\"nodes\": [1],\n\"links\": [", "g:2: malformed JSON"},
      {R"({"nodes": [1], "adjacency": [[]]})", "no list called 'links' or 'edges'"},
      {R"({"nodes": [1], "links": [{"source": 1}]})", "edge number 1: the edge has no target"},
      {R"({"nodes": [1, 1], "links": []})", "node number 2: a second node has the id '1'"}};
  for (const auto& [file, error] : cases) EXPECT_THAT(read(file), HasSubstr(error));
}

}  // namespace
}  // namespace fastalign
