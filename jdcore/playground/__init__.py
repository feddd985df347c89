"""What the playground computes and says, apart from how a page lays it out."""
