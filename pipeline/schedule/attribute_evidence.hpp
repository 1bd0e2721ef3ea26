#pragma once

#include "pipeline/features/model_attributes.hpp"

#include <vector>

namespace fastalign {

/// How well the attributes identify matching nodes, as judged on the anchors.
enum class AttributeEvidence {
  strong,   ///< An anchor's two nodes nearly always have closer attributes than a random pair.
  unknown,  ///< There are too few anchors to tell, or the attributes say something but not much.
  weak      ///< An anchor's two nodes have hardly closer attributes than a random pair.
};

AttributeEvidence attribute_evidence(const ModelAttributes& attributes,
                                     std::vector<NodePair> anchors);

}  // namespace fastalign
