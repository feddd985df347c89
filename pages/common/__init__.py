"""What several pages share: the shell, controls, charts, settings, glossary and jobs."""
