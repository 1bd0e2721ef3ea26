repo:
  namespace: fastalign
  api: v2.0
