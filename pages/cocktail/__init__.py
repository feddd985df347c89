"""The cocktail party: hear a mixture come apart."""
