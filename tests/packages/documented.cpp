// Uses each name that docs/library.md shows, through the installed header and library.

#include <fastalign/fastalign.hpp>

#include <iostream>

int main(int /*argc*/, char** argv) {
  using namespace fastalign;
  start_runtime(1);
  ProblemFiles files;
  files.graph1.edges.path = files.graph2.edges.path = argv[1];
  Notes notes;
  Problem problem = read_problem(files, notes);
  problem.anchors = {{0, 0}};
  problem.truth = {{0, 0}, {1, 1}, {4, 4}};
  problem.prior = {{1, 1, 2.0}};

  Configuration configuration;
  configuration.tuning = choose_tuning(std::nullopt, size_of(problem), configuration, 1).tuning;
  int iterations = 0;
  Observer observer;
  observer.on_iteration = [&](int iteration, double, const Plan&) { iterations = iteration; };
  const Parameters parameters = parameters_for(problem, "default");
  const Alignment result = align(problem, parameters, configuration, observer);
  const std::vector<Match> matching = one_to_one_matching(problem, result.plan);

  std::cout << iterations << ' ' << top_matches(problem, result.plan, 2).size() << ' '
            << scoring_at_least(0, matching).size() << ' '
            << evaluate(result.plan, test_pairs(problem)).forward.expected.mrr << ' '
            << find_twins(problem)[0].count() << ' ' << preset("parrot", 5, 5).inner << ' '
            << (estimate_memory(size_of(problem), configuration, 1) > 0) << '\n';
  for (const std::string& warning :
       warnings_about(problem, parameters, result, marginal_error(result.plan), &matching)) {
    std::cerr << warning << '\n';
  }
  try {
    read_bundle(argv[1], notes);
  } catch (const InputError& error) {
    std::cout << error.what() << '\n';
  }
}
