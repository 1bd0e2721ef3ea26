#pragma once

#include "pipeline/features/model_attributes.hpp"

#include <vector>

namespace fastalign {

/// How well the attributes identify matching nodes, as judged on the anchors.
enum class AttributeEvidence {
  strong,   ///< An anchor's two nodes are nearly always more alike than two others.
  unknown,  ///< There are too few anchors to tell, or the attributes say something but not much.
  weak      ///< An anchor's two nodes are hardly more alike than two others.
};

AttributeEvidence attribute_evidence(const ModelAttributes& attributes,
                                     std::vector<NodePair> anchors);

}  // namespace fastalign
