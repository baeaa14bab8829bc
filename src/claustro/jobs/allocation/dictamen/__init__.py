"""The Dictamen: the few pages that a council receives, made from an allocation's report."""
