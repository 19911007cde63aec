/** What the benchmark breaks when it is given no file. */
export const DEFAULT_TEXT = `
The ferry left before daylight, as it had done every working morning since the bridge was carried off. There were
eleven passengers, a crate of hens, and a secondhand printing press that had been taken to pieces for the journey and
wrapped in horse blankets. Its owner sat on the largest bundle with a notebook on her knee, counting the smaller ones
again whenever the deck moved, and arriving at a different figure often enough to keep her thoroughly occupied.

Nobody on the island had asked for a newspaper. News travelled perfectly well by itself, the harbourmaster explained,
and generally improved on the way; he could not see what would be gained by stopping it halfway and making it stand
still. Nevertheless he found her a net loft with a sound floor, and sent his two nephews to help with the lifting.

She spent the first week sorting type. The cases had been stowed upside down, and thirty thousand characters lay in a
single glittering heap, from which they had to be recovered individually, examined under a glass, and returned to their
compartments. The difference between a comma and an apostrophe, so obvious on the page, is almost imperceptible in the
hand. By Saturday she could tell them apart with her eyes shut, and had begun to dream about semicolons. The nephews,
who had expected machinery and noise, drifted back to the boats with the air of people who have been misinformed.

The column was narrow, because paper was dear, and a narrow column is an unforgiving thing. A line that comes out short
must be filled by widening its spaces, and one that comes out long must give up a word to its neighbour, which then has
difficulties of its own. She learned that an awkward gap near the bottom of a paragraph could usually be traced to some
comfortable decision near the top, and that the only remedy was to go back and be a little less comfortable.

Long words were a particular affliction. The council would not say that the boat was late when it could refer to
unavoidable irregularities in the transportation arrangements, and the schoolmaster contributed meteorological
observations of uncompromising thoroughness. She divided them where she decently could. Two hyphens in succession she
would tolerate, three she regarded as a personal failure, and for four she once rewrote an obituary.

The first number had four pages and sold nineteen copies.

In the second month the lighthouse keeper brought in a poem. It was about fog, and was itself so thick that she could
not find her way from one end of it to the other; but he had walked six miles, and stood turning his cap in the doorway
with such evident apprehension that she promised to look for room. It appeared between the tide table and an
advertisement for rope. The following week there were five poems in the letter box, two of them in answer to the first,
and the circulation had very nearly doubled. She ordered more paper and, after some reflection, more capital letters.

Winter altered the work. The ink stiffened and had to be kept in a saucepan beside the stove; the rollers cracked; the
light failed at three in the afternoon, and the lamp threw the shadow of her own hand exactly where she needed to see.
When the ferry could not cross there was no intelligence from the mainland, and she filled the space with whatever the
oldest inhabitants could remember, printing their contradictory recollections side by side without comment.

It was the younger nephew who noticed that the lines could be reckoned beforehand. He had come back to get out of the
rain, and stayed to measure every letter in the case against the edge of a ruler. With a slate and a table of widths he
could tell her, before she had lifted a single piece, all the places where a line might reasonably end, and which of
them would lead to trouble afterwards. His method was infallible and took about four times as long as making the
mistakes. She thanked him seriously, and said that it would be a fine thing if anyone ever learned to do sums faster.

The bridge was rebuilt in the ninth year, and the mainland papers arrived by van in time for breakfast, with photographs.
Everyone agreed that they were magnificent. People bought them to light the fire with, or to find out what was happening
in the capital, and then walked down to the net loft, as they always had, to learn whether anything had happened at home.
`;
