"""What the runs come to: verdicts, their causes, sensitivities, and the sentences and tables that say so."""
