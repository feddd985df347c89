"""Draws the exhibit's four pictures: `python -m scripts.exhibit_art`.

Each is SVG on a square of 1000, which Chromium paints. The pixels are kept, so that Python and the browser blend the
same ones.
"""

import io
import math
from collections.abc import Sequence
from itertools import pairwise
from random import Random

from PIL import Image

from pages.show.blends import FOLDER, SIDE
from scripts.browser import chromium

INK = "#1a1026"


def shape(outline: str, fill: str, more: str = "") -> str:
    return f'<path d="{outline}" fill="{fill}" {more}/>'


def line(course: str, colour: str, width: float, opacity: float = 1) -> str:
    return shape(course, "none", f'stroke="{colour}" stroke-width="{width}" stroke-linecap="round" opacity="{opacity}"')


def disc(x: float, y: float, radius: float, fill: str, opacity: float = 1) -> str:
    return f'<circle cx="{x}" cy="{y}" r="{radius}" fill="{fill}" opacity="{opacity}"/>'


def placed(x: float, y: float, *parts: str, turn: float = 0, size: float = 1) -> str:
    return f'<g transform="translate({x} {y}) rotate({turn}) scale({size})">{"".join(parts)}</g>'


def mirrored(*parts: str) -> str:
    return f'{"".join(parts)}<g transform="translate(1 0) scale(-1 1)">{"".join(parts)}</g>'


def within(name: str, outline: str, *parts: str) -> str:
    return f'<clipPath id="{name}">{shape(outline, INK)}</clipPath><g clip-path="url(#{name})">{"".join(parts)}</g>'


def blade(x: float, y: float, turn: float, length: float, width: float, fill: str, opacity: float = 1) -> str:
    """A petal, a leaf, a feather or a tuft of fur."""
    outline = f"M0 0C{length * 0.2} {-width} {length * 0.7} {-width * 0.8} {length} 0"
    outline += f"C{length * 0.65} {width * 0.6} {length * 0.25} {width} 0 0"
    return placed(x, y, shape(outline, fill, f'opacity="{opacity}"'), turn=turn)


def fade(name: str, colours: str, towards: str = "down") -> str:
    """A gradient that goes down, across or outwards, for the fill `url(#name)`."""
    steps = colours.split()
    stops = "".join(f'<stop offset="{i / (len(steps) - 1)}" stop-color="{each}"/>' for i, each in enumerate(steps))
    if towards == "outwards":
        return f'<radialGradient id="{name}">{stops}</radialGradient>'
    end = 'x2="0" y2="1"' if towards == "down" else 'x2="1" y2="0"'
    return f'<linearGradient id="{name}" {end}>{stops}</linearGradient>'


def sky(colours: str) -> str:
    return fade("sky", colours) + shape("M0 0H1000V1000H0Z", "url(#sky)")


def polygon(points: Sequence[tuple[float, float]]) -> str:
    return "M" + "L".join(f"{x:.1f} {y:.1f}" for x, y in points) + "Z"


def pine(x: float, y: float, height: float, fill: str) -> str:
    boughs = [(side * (4 + 2.3 * i) * reach, -92 + 9 * i) for side in (1, -1) for i in range(11) for reach in (1, 0.45)]
    outline = polygon([(0, -108), *boughs[:22], *reversed(boughs[22:])])
    return placed(x, y, shape(outline, fill), size=height / 108)


def fox(dice: Random) -> list[str]:
    between = dice.uniform
    mask = "M0-140C80-140 150-110 185-55C205-15 232 25 268 52C200 38 140 46 102 74C64 102 50 140 30 174L0 180Z"
    cheek = "M0-100L170-60C200-10 230 30 268 52L226 64L243 90L194 94L200 120C140 130 84 165 44 202Q22 220 0 220Z"
    ear = "M36-124C76-204 140-274 204-300C232-220 226-120 182-40Z"
    eye = "M58 42C54-10 100-28 146-10C138 30 104 50 58 42Z"
    body = "M0 0H160C200 120 262 220 268 330L252 318C280 420 280 520 270 640H0Z"
    chest = "M0 60H165C178 150 170 210 146 268L136 240C126 310 100 356 66 398L64 366C48 416 26 452 0 480Z"
    tail = "M720 1040C960 1010 1030 800 912 590C890 690 800 730 690 790C560 860 400 880 250 1040Z"
    coat = ["#ffb347", "#ff8f2b", "#d9480f"]

    def fur(count: int, box: tuple[int, int, int, int], root: tuple[int, int], length: int, tones: list[str]) -> str:
        """Tufts that point away from the root."""
        places = [(between(box[0], box[2]), between(box[1], box[3])) for _ in range(count)]
        turns = [math.degrees(math.atan2(y - root[1], x - root[0])) + between(-7, 7) for x, y in places]
        tufts = zip(places, turns, strict=True)
        return "".join(blade(*at, turn, length, length / 11, dice.choice(tones), 0.45) for at, turn in tufts)

    half_body = [
        shape(body, "url(#body)"),
        within("body-fur", body, fur(150, (60, 0, 280, 640), (0, -300), 70, coat)),
        shape(chest, "url(#chest)"),
        within("chest-fur", chest, fur(60, (0, 150, 170, 460), (60, -300), 64, ["#fff", "#c9b8e0"])),
    ]
    half_head = [
        shape(ear, "url(#ear)"),
        shape("M84-112C110-172 150-222 188-246C202-190 198-120 172-70Z", "#4a1630"),
        *(blade(92 + 11 * i, -108 + 6 * i, -48 - 6 * i, 88 - 5 * i, 11, "#ffe9d6") for i in range(8)),
        shape(cheek, "url(#cheek)"),
        shape(mask, "url(#head)"),
        within("head-fur", mask, fur(170, (8, -140, 250, 110), (0, 150), 40, coat)),
        shape("M60 40C52 80 44 130 28 170C48 140 62 100 84 76C70 70 64 56 60 40Z", "#b5360b", 'opacity=".6"'),
        blade(60, -36, -22, 60, 11, "#ffd9a0", 0.9),
        shape(eye, INK, f'stroke="{INK}" stroke-width="7" stroke-linejoin="round"'),
        within("eye", eye, disc(98, 13, 28, "url(#iris)"), disc(97, 12, 17, INK), disc(105, 4, 6.5, "#fff")),
        shape("M0 156C20 154 38 160 36 174C32 192 12 203 0 204Z", INK),
        line("M0 165Q10 164 18 167", "#8d7ba8", 5),
        *(line(f"M52 {168 + 7 * i}Q130 {140 + 22 * i} {215 - 12 * i} {158 + 34 * i}", "#fff", 2) for i in range(3)),
    ]
    tip = "M1000 560H860L800 720L858 704L838 770L892 742L890 812L930 770L950 836L1000 780Z"
    return [
        sky("#070b34 #14207a #3346c4 #7a62dc #2a2a8c"),
        fade("halo", "#fff6d8 #fff6d8 #9fb4ff66 #9fb4ff00", "outwards"),
        fade("moon", "#fffdf0 #ffe9b0"),
        fade("head", "#f2600c #ff8a1f #ffa63d"),
        fade("ear", f"{INK} #7a2410 #f2600c #f2600c"),
        fade("cheek", "#fff #fff #fff #f3e2e0"),
        fade("chest", "#7d5c96 #c9b3d6 #fff4ea #fff"),
        fade("body", "#8f2408 #e8560c #f5761a #a82e0a"),
        fade("tail", "#ffc060 #ffa02e #e8560c"),
        fade("iris", "#fff08a #ffd028 #e07b00", "outwards"),
        *(disc(between(0, 1000), between(0, 680), between(1, 2.1) ** 2, "#fff", between(0.4, 1)) for _ in range(190)),
        disc(770, 215, 330, "url(#halo)"),
        disc(770, 215, 165, "url(#moon)"),
        *(
            disc(x, y, r, "#e8c98a", 0.4)
            for x, y, r in [(830, 160, 30), (872, 250, 19), (790, 290, 36), (760, 110, 15)]
        ),
        *(pine(x, between(900, 950), between(230, 380), "#3a3aa6") for x in range(0, 1050, 52)),
        *(pine(x, 1020, height, "#10145a") for x, height in [(30, 620), (130, 440), (985, 560), (830, 470)]),
        placed(430, 420, mirrored(*half_body), placed(0, -14, mirrored(*half_head), turn=-8, size=1.1)),
        *(placed(-4 * i, -7 * i, shape(tail, "#3a0a20", 'opacity=".09"')) for i in range(1, 6)),
        shape(tail, "url(#tail)"),
        within("tail-fur", tail, fur(330, (300, 660, 990, 1020), (330, 1250), 80, coat), shape(tip, "#fff8f0")),
    ]


def balloons(dice: Random) -> list[str]:
    def balloon(x: float, y: float, size: float, colours: str) -> str:
        def at(gore: float, row: float) -> tuple[float, float]:
            """A half sphere, and below it a taper to the mouth."""
            share, longitude = row / 16, math.pi * (gore / 12 - 0.5)
            angle = min(share / 0.68, 1) * 2.15
            taper = max(share - 0.68, 0) / 0.32
            radius = 100 * math.sin(angle) - 62 * taper
            return radius * math.sin(longitude), -100 * math.cos(angle) + 74 * taper - 0.1 * radius * math.cos(
                longitude
            )

        tones, cloth = colours.split(), []
        for gore in range(12):
            for row in range(16):
                edge = [(gore, row), (gore, row + 0.5), (gore, row + 1), (gore + 1, row + 1), (gore + 1, row + 0.5)]
                tone = tones[(row + abs(gore % 6 - 3)) // 2 % len(tones)]
                panel = polygon([at(*corner) for corner in [*edge, (gore + 1, row)]])
                cloth.append(shape(panel, tone, f'stroke="{tone}" stroke-width=".4"'))
        seams = [polygon([at(gore, row / 2) for row in range(33)])[:-1] for gore in range(1, 12)]
        rim = [at(0, row / 2) for row in range(33)] + [at(12, row / 2) for row in range(32, -1, -1)]
        return placed(
            x,
            y,
            *(line(f"M{21 * side} 128L{12 * side} 154", INK, 0.9) for side in (-1, -0.4, 0.4, 1)),
            disc(0, 136, 26, "url(#sun)"),
            blade(0, 147, -90, 24, 7, "#fff7b0"),
            *cloth,
            *(line(seam, INK, 0.6, 0.35) for seam in seams),
            shape(polygon(rim), "url(#round)"),
            shape("M-14 154H14L11 173H-11Z", "#8a4420"),
            *(line(f"M-12 {154 + 5 * i}H12", "#4a2012", 1 if i else 3) for i in range(4)),
            size=size,
        )

    def ridge(level: float, rough: float, name: str, colours: str) -> str:
        heights = [level + dice.uniform(-rough, rough) for _ in range(6)]
        for _ in range(5):
            rough *= 0.48
            halfway = [(a + b) / 2 + dice.uniform(-rough, rough) for a, b in pairwise(heights)]
            heights = [each for pair in zip(heights, halfway, strict=False) for each in pair] + heights[-1:]
        crest = [(1000 * i / (len(heights) - 1), height) for i, height in enumerate(heights)]
        return fade(name, colours) + shape(polygon([*crest, (1000, level + 190), (0, level + 190)]), f"url(#{name})")

    cloud = shape(
        "M-150 0a34 26 0 0 1 52-22a44 44 0 0 1 76-26a38 38 0 0 1 66 14a34 30 0 0 1 54 14q40-4 58 20Z", "url(#cloud)"
    )
    return [
        sky("#4a1d96 #b5309c #ff5d7a #ffa45c #ffe28a #ffe28a"),
        fade("sun", "#fffbe0 #ffe98acc #ffd06044 #ffd06000", "outwards"),
        fade("round", "#ffffff55 #ffffff22 #ffffff00 #2a0a5022 #2a0a5088", "across"),
        fade("cloud", "#ffe9d6dd #ffb0b033"),
        disc(215, 705, 380, "url(#sun)"),
        disc(215, 705, 92, "#fffdf0"),
        *(placed(x, y, cloud, size=size) for x, y, size in [(95, 385, 1.1), (850, 545, 1.2), (930, 130, 0.8)]),
        ridge(750, 70, "far", "#d9508f #ff9a8a"),
        ridge(815, 65, "middle", "#8f2c9c #e0609a"),
        ridge(885, 55, "near", "#4a1d8a #8a3096"),
        ridge(960, 36, "nearest", "#220e55 #220e55"),
        *(pine(x, 1010, dice.uniform(60, 110) + abs(x - 480) / 6, "#170a40") for x in range(0, 1020, 30)),
        balloon(135, 170, 0.78, "#ffd21f #fff6e0 #12b5cb #fff6e0"),
        balloon(905, 640, 0.52, "#12b5cb #fff6e0 #1f4fd8"),
        balloon(215, 480, 0.36, "#e81e4d #fff6e0"),
        balloon(575, 345, 2.95, "#e81e4d #ff7a1a #ffd21f #fff6e0 #19c6b4 #1487e0 #2a35b8"),
        *(
            placed(x, y, line("M-16-5Q-6-9 0 0Q7-10 17-7", "#4a1560", 3))
            for x, y in [(345, 660), (385, 690), (330, 705)]
        ),
    ]


def sunflower(dice: Random) -> list[str]:
    between = dice.uniform

    def breeze() -> str:
        """A brush stroke that circles the flower."""
        radius, angle = between(330, 830), between(0, math.tau)
        ends = [(470 + radius * math.cos(a), 450 + radius * math.sin(a)) for a in (angle, angle + 70 / radius)]
        course = f"M{ends[0][0]} {ends[0][1]}A{radius} {radius} 0 0 1 {ends[1][0]} {ends[1][1]}"
        return line(course, dice.choice(["#8fe3ff", "#0a58d0", "#35b4f5", "#d8f6ff"]), between(5, 12), 0.33)

    def petals(count: int, length: float, fill: str, offset: float) -> list[str]:
        def petal(long: float) -> str:
            ribs = [line(f"M150 0Q{130 + long / 2} {bow} {105 + long} 0", "#d96a00", 2, 0.4) for bow in (-26, 0, 22)]
            shadow = blade(124, 5, 1, long, 58, "#7a3000", 0.25)
            return shadow + blade(130, 0, 0, long, 56, fill) + "".join(ribs)

        turns = [offset + 360 * i / count + between(-3, 3) for i in range(count)]
        return [placed(0, 0, petal(length * between(0.9, 1.06)), turn=turn) for turn in dice.sample(turns, count)]

    def leaf(x: float, y: float, turn: float, size: float) -> str:
        ribs = [line(f"M{i} 0l52 {side * (62 - i / 5)}", "#b5e655", 3) for i in range(20, 240, 42) for side in (1, -1)]
        parts = blade(0, 0, 0, 340, 150, "url(#leaf)"), line("M0 0H310", "#b5e655", 6), *ribs
        return placed(x, y, *parts, turn=turn, size=size)

    seeds = []
    for i in range(1, 620):  # each a golden angle on from the last
        tone = ["#9aa81f", "#6b4a12", "#7a3a10", "#a8500f", "#e08a12", "#ffb81f"][int((i / 620) ** 0.9 * 6)]
        seeds.append(placed(0, 0, disc(6.9 * math.sqrt(i), 0, 3.6 + i / 290, tone), turn=137.508 * i))
    spots = [disc(x, y, 6.5, INK) for x, y in [(15, -12), (22, 9), (11, 25)]]
    ladybird = disc(0, -32, 19, INK), disc(0, 0, 38, "#f01e2c"), mirrored(*spots, disc(9, -42, 4, "#fff"))
    return [
        sky("#0a5fe0 #109af0 #4fd0f5"),
        fade("back", "#b84a00 #f58a00 #ffb400", "across"),
        fade("front", "#f07800 #ffc400 #ffe11f #fff27a", "across"),
        fade("leaf", "#0b6b35 #2fa83c #7fd13b", "across"),
        *(breeze() for _ in range(800)),
        line("M480 500Q610 800 560 1020", "#1c7d34", 44),
        line("M470 500Q600 800 550 1020", "#6cc23a", 12),
        leaf(570, 950, -22, 1.25),
        leaf(556, 985, 194, 1.15),
        placed(470, 450, *petals(21, 300, "url(#back)", 8), *petals(21, 262, "url(#front)", 0)),
        placed(470, 450, disc(0, 0, 180, "#33160a"), *seeds),
        placed(850, 835, *ladybird, line("M0-36V37", INK, 3), turn=40),
    ]


def toucan(dice: Random) -> list[str]:
    between = dice.uniform

    def frond(x: float, y: float, turn: float, size: float, tones: str) -> str:
        parts = [line("M0 0Q250 0 500 90", tones.split()[0], 6)]
        for i in range(2, 21):
            along, length = i / 20, 60 + 120 * math.sin(math.pi * i / 24)
            for side in (1, -1):
                lean = 20 * along + side * (66 - 44 * along)
                parts.append(blade(500 * along, 90 * along**2, lean, length, 17, dice.choice(tones.split())))
        return placed(x, y, *parts, turn=turn, size=size)

    def hibiscus(x: float, y: float, size: float) -> str:
        petal = shape("M0 0C20-62 96-76 112-24C132 10 96 66 50 44Z", "url(#petal)")
        veins = "".join(line(f"M10 0Q45 {bow / 3} 82 {bow}", "#a3084a", 2, 0.5) for bow in (-30, -8, 16))
        pollen = [disc(50 + between(-13, 13), -62 + between(-13, 13), 5, "#ffe11f") for _ in range(9)]
        petals = [placed(0, 0, petal, veins, turn=72 * i) for i in range(5)]
        return placed(x, y, *petals, line("M0 0Q14-36 50-62", "#ffe9d6", 7), *pollen, size=size, turn=x)

    body = "M340 200C250 210 200 310 192 420C182 560 205 680 262 760L205 985Q260 1010 318 990L372 780"
    body += "C480 725 535 600 520 470C514 410 500 360 490 320L478 212C436 186 386 190 340 200Z"
    bib = "M474 222C404 198 330 232 320 316C308 420 366 520 452 536C512 516 528 440 500 352Z"
    bill = "M470 206C610 140 860 180 950 400C830 326 650 298 486 308Z"
    feathers = [
        blade(212 + 30 * column + 3 * row, 400 + 50 * row + 16 * column, 97, 135, 27, "url(#feather)")
        for row in range(5, -1, -1)
        for column in range(4)
    ]
    toes = [line(f"M{x} 745q14 18 4 48", "#4fb4f5", 13) for x in (352, 372, 420, 440)]
    return [
        sky("#03402f #067a4a #034a3c"),
        fade("light", "#e6ff9a #7fe06add #1fb56a77 #1fb56a00", "outwards"),
        fade("bib", "#fffbd0 #ffe81f #ffc400"),
        fade("bill", "#ffe81f #ffb400 #ff7a00 #ff3d1f #c4083f", "across"),
        fade("jaw", "#ffb400 #ff6a00 #e0202c #8a0640", "across"),
        fade("feather", "#0e0e22 #1a1f4a #2f4fa8", "across"),
        fade("petal", "#8a0640 #ff2d7a #ff8fb8", "across"),
        disc(540, 440, 640, "url(#light)"),
        frond(1040, 720, 190, 1.1, "#2fb55f #4fc86a"),
        frond(-60, 520, -62, 1.15, "#0f8a4f #1fa35a"),
        frond(700, 1080, -112, 1.1, "#0b7a4a #14965a"),
        frond(1060, -30, 152, 1.2, "#045238 #0a6b45"),
        frond(-70, -20, 8, 0.95, "#03402f #065c3c"),
        frond(-50, 1020, -76, 1.1, "#03402f #065c3c"),
        line("M-20 850Q380 750 1020 800", "#4a2612", 50),
        line("M-20 836Q380 736 1020 786", "#96582a", 13),
        shape(body, "#0e0e22"),
        *(blade(345 - 14 * i, 735, 84 + 7 * i, 125, 22, "#f01e2c") for i in range(4)),
        *feathers,
        *toes,
        placed(-3, 24, shape(bib, "#f01e2c")),
        shape(bib, "url(#bib)"),
        within(
            "down", bib, *(blade(between(320, 520), between(350, 520), 80, 38, 4, "#f59a00", 0.5) for _ in range(60))
        ),
        shape("M486 306C650 296 830 324 936 394C800 368 650 396 502 382Z", "url(#jaw)"),
        shape(bill, "url(#bill)"),
        *(blade(540 + 42 * i, 304 + 0.72 * i * i, -80, 52 - 3 * i, 8, "#a3200a", 0.5) for i in range(8)),
        line("M520 208C630 176 770 200 850 270", "#fff", 9, 0.55),
        line("M486 308C650 298 830 326 946 398", INK, 5),
        line("M472 210Q490 290 502 378", INK, 17),
        *(disc(408, 284, r, tone) for r, tone in [(43, "#8fe03c"), (30, "#1487e0"), (21, INK)]),
        disc(416, 276, 7, "#fff"),
        frond(1080, 1040, 182, 1.0, "#023326 #045238"),
        hibiscus(790, 770, 1.15),
        hibiscus(625, 895, 0.8),
        hibiscus(85, 735, 0.62),
    ]


def main() -> None:
    with chromium() as browser, browser.new_page(viewport={"width": 1000, "height": 1000}) as page:
        for draw in (fox, balloons, sunflower, toucan):
            drawing = "".join(draw(Random(4)))
            page.set_content(f'<body style="margin: 0"><svg width="1000" height="1000">{drawing}</svg>')
            painted = Image.open(io.BytesIO(page.screenshot())).convert("RGB")
            path = FOLDER / f"{draw.__name__}.webp"
            painted.resize((SIDE, SIDE), Image.Resampling.LANCZOS).save(path, quality=90, method=6)
            print(f"{path.name}: {path.stat().st_size // 1000} kB")


if __name__ == "__main__":
    main()
