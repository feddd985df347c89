"""The tour's words. Each stop has one idea and one thing to do, and uses only terms that came before it."""

from typing import NamedTuple


class Stop(NamedTuple):
    name: str
    """Of what `tour.js` draws under the words."""
    title: str
    idea: str
    """A new term stands between asterisks."""
    task: str


STOPS = (
    Stop(
        "mixed",
        "Two voices at once",
        "One voice reads a recipe while another announces a train. Two microphones record them, and each hears both "
        "voices. The colours are there for you: a recording itself does not say who is who.",
        "Play each microphone. Can you follow the recipe?",
    ),
    Stop(
        "apart",
        "A computer takes them apart",
        "It gets the two recordings and nothing else. It subtracts one from the other, in just the right amounts, "
        "and in each *output* one voice cancels. The rest of the tour is how it finds those amounts.",
        "Play each output.",
    ),
    Stop(
        "window",
        "A window makes a table",
        "The computer looks through a *window* of half a second, and sums it up in a *table* of four numbers. The "
        "waves of separate voices do not wiggle in step, so their table is *diagonal*: its top right and bottom left "
        "*corners* are nearly zero.",
        "Drag the window. In which table do the corners stay near zero?",
    ),
    Stop(
        "oneTable",
        "One table is not enough",
        "So the plan is to choose amounts that make the corners zero. Each place on this map is one choice: going "
        "across is called a *turn*, and going up a *shear*. Watch the amounts change beside the outputs as you move.",
        "Drag the ring onto the blue line, where the table is diagonal. Then play an output.",
    ),
    Stop(
        "twoTables",
        "Two tables cross",
        "Take a second table, from a window in which one voice is far louder than the other. It has a line of its own. "
        "The right amounts must make both tables diagonal, so they must lie on both lines.",
        "Play an output, and drag the ring along the blue line to a crossing.",
    ),
    Stop(
        "race",
        "Let the methods find it",
        "With dozens of voices there is no map to look at. A *method* works from the tables alone, and improves its "
        "guess in rounds called *sweeps*. *CJDi*, *ACDC* and *LUCJD* are three of them.",
        "Press Play. Which one reaches a crossing first?",
    ),
    Stop(
        "alike",
        "What breaks it: voices that swell together",
        "The lines cross only because the balance of the voices differs between the two windows. Alike voices "
        "grow loud and soft together. Then every window tells the same story, as if there were only one table.",
        "Drag the slider to the right. Watch the lines, and listen.",
    ),
    Stop(
        "onward",
        "Where to go next",
        "One table leaves a whole line of answers, and tables that differ cross at the right one. Making them all "
        "diagonal at once is *joint diagonalization*. It works on radio signals, heartbeats and brain waves too.",
        "Choose one.",
    ),
)

ONWARD = (
    ("Explore the map", "landscape", "More tables, noise, and any start that you like, for every method."),
    ("Try a room with echoes", "cocktail?room=true", "Echoes defeat plain subtracting. Hear what works instead."),
    ("Race the methods", "./", "Up to fifty voices, and sliders that make the puzzle harder."),
    ("Take the lessons", "lessons", "Short cards: you predict, move one slider, and read why."),
    ("Unmix a recording", "data", "Heartbeats, brain waves or sound, from your own file."),
    ("Check the science", "paper", "The study that introduced CJDi, run again."),
)
