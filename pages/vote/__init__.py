"""A class's vote on a lesson's questions: the lecturer's panel, the phones' page, and the tallies between them."""
