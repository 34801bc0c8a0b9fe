"""The pieces that particular nodes are assembled from."""
