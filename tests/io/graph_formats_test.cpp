#include "graph_text.hpp"

namespace fastalign {
namespace {

using testing::HasSubstr;

/// Wraps keys and a body in a GraphML document. The body starts on line 2, for error messages.
std::string graphml(const std::string& keys, const std::string& body) {
  return "<graphml>" + keys + "<graph>\n" + body + "</graph></graphml>";
}

std::string key(const char* id, const char* scope, const char* name, const char* type = "string") {
  return fmt::format("<key id='{}' for='{}' attr.name='{}' attr.type='{}'/>", id, scope, name,
                     type);
}

std::string node(const char* id, const char* data_key, const char* value) {
  return fmt::format("<node id='{}'><data key='{}'>{}</data></node>", id, data_key, value);
}

std::string edge(const char* from, const char* to, const char* data_key, const char* value) {
  return fmt::format("<edge source='{}' target='{}'><data key='{}'>{}</data></edge>", from, to,
                     data_key, value);
}

std::string yed_label(const char* text) {
  return fmt::format(
      "<data key='d'><y:Shape><y:NodeLabel>{}<y:LabelModel/></y:NodeLabel></y:Shape></data>", text);
}

TEST(Graphml, OneGraphFromEveryExporter) {
  const std::string plain = "<node id='a'/><node id='b'/><node id='c'/><node id='d'/>";
  const std::string weight = key("w", "edge", "weight", "double");
  expect_all(
      "a-b:0.5 b-c:2 d",
      {// networkx writes this form, with one key for each type of value.
       graphml(key("d0", "edge", "weight", "double") + key("d1", "edge", "weight", "long"),
               plain + edge("a", "b", "d0", "0.5") + edge("b", "c", "d1", "2")),
       // igraph writes this form.
       graphml(key("v", "node", "name") + weight,
               node("n0", "v", "a") + node("n1", "v", "b") + node("n2", "v", "c") +
                   node("n3", "v", "d") + edge("n0", "n1", "w", ".5") + edge("n1", "n2", "w", "2")),
       // Gephi writes this form, in which labels are only captions.
       graphml(key("label", "node", "label") + key("w", "edge", "Weight", "double"),
               node("a", "label", "A") + node("b", "label", "B") + node("c", "label", "C") +
                   node("d", "label", "D") + edge("a", "b", "w", "0.5") +
                   edge("b", "c", "w", "2.0")),
       // Cytoscape writes this form.
       graphml(key("SUID", "node", "SUID") + key("name", "node", "name") +
                   key("name", "edge", "name") + key("s", "edge", "score", "double"),
               node("72", "name", "a") + node("71", "name", "b") + node("70", "name", "c") +
                   node("69", "name", "d") + edge("72", "71", "s", "0.5") +
                   edge("71", "70", "s", "2")),
       // yEd writes this form, here with a group node.
       graphml("<key id='d' for='node' yfiles.type='nodegraphics'/>" + weight,
               "<node id='n0'>" + yed_label("a") + "<graph><node id='n0::n0'>" + yed_label("b") +
                   "</node></graph></node><node id='n1'>" + yed_label("c") +
                   "</node><node id='n2'>" + yed_label("d") + "</node>" +
                   edge("n0", "n0::n0", "w", "0.5") + edge("n0::n0", "n1", "w", "2")),
       // This file has a default weight, edges before nodes, and a value split by a comment.
       graphml("<key id='w' attr.name='weight'><default>2</default></key>",
               edge("a", "b", "w", " 0<!-- - -->.<![CDATA[5]]>\n") +
                   "<edge source='c' target='b'/>" + plain),
       // People write these forms by hand, without declaring keys.
       "<!-- mine -->" +
           graphml("", plain + edge("a", "b", "weight", "0.5") + edge("b", "c", "weight", "2")),
       "<g:graphml><g:graph>" + plain +
           "<g:edge source='a' target='b' weight='.5'/><g:edge source='b' target='c' weight='2'/>"
           "</g:graph></g:graphml>"});
}

TEST(Graphml, SaysWhichDataGaveTheLabelsAndTakesOrders) {
  const std::string keys = key("v", "node", "name") + key("w", "edge", "length", "int");
  const std::string named =
      graphml(keys, node("n0", "v", "a") + node("n1", "v", "b") + edge("n0", "n1", "w", "3"));
  EXPECT_EQ(
      note_of(named),
      "GraphML, labels from 'name' (for labels from node ids, pass --columns graph1=id,length), "
      "weights from 'length', each distance d made a weight of 1 / (1 + d / 3), 2 nodes, 1 edge");
  EXPECT_EQ(read(named, columns({"id", "length"})), "n0-n1:0.5");
  EXPECT_EQ(read(named, columns({"Name"})), "a-b");
  EXPECT_THAT(read(named, columns({"title"})),
              HasSubstr("no node has a key called 'title', only 'name'"));

  const std::string twins = graphml(keys, node("n0", "v", "a") + node("n1", "v", "a"));
  EXPECT_EQ(read(twins), "n0 n1");
  EXPECT_THAT(note_of(twins), HasSubstr("two nodes have the 'name' 'a'"));
  EXPECT_THAT(read(twins, columns({"name"})), HasSubstr("g:2: two nodes have"));
}

TEST(Graphml, TextAndUndeclaredNodes) {
  const std::string body = "<edge source='\xA4 &amp;&#9;' target='007'/>";
  const std::string file = "<?xml version='1.0' encoding='ISO-8859-15'?>" + graphml("", body);
  EXPECT_EQ(read(file), "€ &\t-007");
  EXPECT_THAT(note_of(file), HasSubstr("2 nodes named only by edges"));
  EXPECT_EQ(read(graphml("", std::string(kMostLineBytes + 1, ' ') + "<node id='a'/>")), "a");
  EXPECT_EQ(read("<http://a> <http://b>\n"), "<http://a>-<http://b>");
}

TEST(Graphml, Errors) {
  const Cases cases{{"<hyperedge/>", "g:2: hyperedges cannot be aligned"},
                    {"<node/>", "g:2: <node> has no id"},
                    {"<node id='a'/>\n<node id='a'/>", "g:3: a second node has the id 'a'"},
                    {"<edge source='a' source='c' target='b'/>", "<edge> has more than one source"},
                    {"<edges><edge source='a' target='b'/></edges>", "but this is 'edges'"},
                    {"<node id='a'><node id='b'/></node>", "<node> is directly inside <node>"},
                    {edge("a", "b", "weight", "-1"), "g:2: weight '-1' is negative"},
                    {edge("a", "b", "weight", "1,500"), "weight '1,500' is not a number"},
                    {node("n0", "name", "a") + "<edge source='n0' target='n1'/>",
                     "the target 'n1' is no node's id"},
                    {"<node id='a'>", "g:2: malformed XML"},
                    {"</graph><graph>", "g:2: a second graph begins"},
                    {"</graph></graphml><graphml><graph>", "more follows </graphml>"},
                    {"", "the graph is empty"}};
  for (const auto& [body, error] : cases) EXPECT_THAT(read(graphml("", body)), HasSubstr(error));
  EXPECT_THAT(read("<graphml><graph>\n<edge source='a' target='b'/>\n"),
              HasSubstr("the file ends before its elements are closed"));
  EXPECT_THAT(read("<?xml version='1.0'?><svg/>"), HasSubstr("XML of the kind 'svg'"));
  EXPECT_THAT(read("<!DOCTYPE graphml [<!ENTITY x 'y'>]><graphml/>"), HasSubstr("entities"));
}

TEST(Graphml, NestsUpToTheLimit) {
  const auto nested = [](size_t groups) {
    std::string body;
    for (size_t k = 0; k < groups; ++k) body += fmt::format("<node id='{}' note='/>'><graph>", k);
    for (size_t k = 0; k < groups; ++k) body += "</graph></node>";
    return graphml("", body);
  };
  EXPECT_THAT(note_of(nested(kMostNesting / 2 - 1)),
              HasSubstr("99 nested graphs flattened, 99 nodes"));
  EXPECT_THAT(read(nested(kMostNesting / 2)), HasSubstr("deeper than the limit of 200"));
}

TEST(Leda, LabelsAndWeights) {
  const std::string head = "LEDA.GRAPH\nstring\nint\n-2\n3\n|{a}|\n|{b c}|\n|{d}|\n";
  expect_all("a-b c d",
             {head + "1\n1 2 0 |{0}|\n", head + "1\n1 2 0 |{}|", head + "1\n1 2 0 |{pp}|\n",
              "#header\nLEDA.GRAPH\nstring\nvoid\n\n#nodes\n3\n|{a}|\n|{b c}|\n|{d}|\n"
              "#edges\n2\n1 2 2 |{}|\n2 1 1 |{}|\n"});
  const std::string weighted = head + "3\n1 2 0 |{2.5}|\n2 3 0 |{0}|\n1 3 0 |{}|\n";
  EXPECT_EQ(read(weighted), "a-b c:2.5 a-d:2.5");
  EXPECT_EQ(read(weighted, columns({"id"})), "1-2 1-3 2-3");
  EXPECT_EQ(read("LEDA.GRAPH\nvoid\nvoid\n-1\n2\n|{}|\n|{}|\n1\n2 1 0 |{}|\n"), "1-2");
}

TEST(Leda, Errors) {
  const Cases cases{
      {"", "the file ends before the number of nodes"},
      {"10000001\n", "g:5: the number of nodes is '10000001'"},
      {"2\n|{a}|\n0\n", "g:7: the nodes end after 1 of the 2"},
      {"1\n|{a}|\n|{b}|\n0\n", "g:7: the number of edges is '|{b}|'"},
      {"1\n|{a\n0\n", "g:6: expected a value between"},
      {"2\n|{a}|\n|{a}|\n0\n", "g:7: a second node has the label 'a': to number the nodes instead"},
      {"1\n|{a}|\n1\n1 2 0 |{}|\n", "g:8: an edge ends at '2'"},
      {"1\n|{a}|\n2\n1 1 0 |{}|\n", "ends after 1 of the 2 edges"},
      {"1\n|{a}|\n0\n1 1 0 |{}|\n", "g:8: more edges than the 0"},
      {"1\n|{a}|\n2\n1 1 0 |{x}|\n1 1 0 |{2}|\n", "g:8: weight 'x' is not a number"},
      {"1\n|{a}|\n1\n1 1 0 |{-2}|\n", "g:8: weight '-2' is negative"}};
  for (const auto& [rest, error] : cases) {
    EXPECT_THAT(read("LEDA.GRAPH\nstring\nint\n-2\n" + rest), HasSubstr(error));
  }
}

TEST(Sif, TabsSpacesTargetsAndLoneNodes) {
  expect_all("a-b a-c d",
             {"a pp b c\nd\n", "a\tpp\tb\r\nc\tpd\ta\r\nd\r\n", "a pp b\t\na pp c\nd\n",
              "# made by hand\na\tinteracts with\tb\tc\t\nd\t\t\n"});
  EXPECT_EQ(read("a b\tpp\tc d\ne f\n"), "a b-c d e f");
  EXPECT_EQ(read("1 pp 2\n3 pp 2\n"), "1-2 2-3");
  EXPECT_EQ(read("source\tinteraction\ttarget\na\tbinds\tb\n", {}, "g.SIF"), "a-b");
  EXPECT_EQ(read("gene1 pp gene2\n"), "gene1-gene2");
}

TEST(Sif, WhatContentCannotTellTakesANameOrTheFlag) {
  EXPECT_THAT(read("a binds b d\nb binds c\na binds c\n"), HasSubstr("pass --format graph1=sif"));
  EXPECT_EQ(read("a binds b\n", stated(Format::sif)), "a-b");
  EXPECT_EQ(read("a pp 0.5\n"), "a-pp:0.5");
  EXPECT_EQ(read("1 pp 2\n", stated(Format::table)), "1-pp:2");
  EXPECT_EQ(read("a pp b 0.5\n", columns({"1", "3", "4"}), "g.sif"), "a-b:0.5");
  const Cases cases{{"a pp b\nb c\n", "g.sif:2: SIF needs 'source relation target'"},
                    {"a pp b 0.5\n", "may be a node or a weight"},
                    {"a\tpp\tb\nb pp c\n", "g.sif:2: 'b pp c' may be one name or an edge"},
                    {"a\tpp\tb\n\tpp\tc\td\n", "g.sif:2: a label is missing"},
                    {"a,pp,b\n", "see --delimiter"},
                    {"#a pp b\nb pp c\n", "may be a comment or data"}};
  for (const auto& [file, error] : cases) EXPECT_THAT(read(file, {}, "g.sif"), HasSubstr(error));
}

TEST(Formats, ContentOutranksTheNameAndTheFlagOutranksBoth) {
  EXPECT_EQ(read(graphml("", "<node id='a'/>"), {}, "g.sif"), "a");
  EXPECT_EQ(read("*network b\n", stated(Format::table), "g.mtx"), "*network-b");
  EXPECT_THAT(read("1 2\n", stated(Format::matrix_market)), HasSubstr("line is missing"));
  EXPECT_THAT(read("1 2\n", stated(Format::leda)), HasSubstr("begins with LEDA.GRAPH"));
  EXPECT_THAT(read("1 2\n", stated(Format::graphml)), HasSubstr("malformed XML"));
}

}  // namespace
}  // namespace fastalign
