// Finds who is who in two small networks, from one known pair.

#include <fastalign/fastalign.hpp>

#include <iostream>

int main() {
  fastalign::Problem problem;
  problem.graph1 = fastalign::make_graph(5, {{0, 1}, {1, 2}, {2, 3}, {1, 3}, {3, 4}});
  problem.graph1.labels = {"ann", "bob", "cy", "dee", "eve"};
  problem.graph2 = fastalign::make_graph(5, {{0, 1}, {1, 3}, {1, 2}, {2, 3}, {3, 4}});
  problem.graph2.labels = {"e", "d", "c", "b", "a"};
  problem.anchors = {{0, 4}};

  try {
    const fastalign::Alignment result = fastalign::align(problem);
    for (const fastalign::Match& match : fastalign::top_matches(result.plan, 1)) {
      std::cout << problem.graph1.label(match.node1) << ' ' << problem.graph2.label(match.node2)
                << '\n';
    }
  } catch (const fastalign::InputError& error) {
    std::cerr << error.what() << '\n';
    return 2;
  }
}
