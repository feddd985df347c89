"""The algorithm cards and the glossary."""
