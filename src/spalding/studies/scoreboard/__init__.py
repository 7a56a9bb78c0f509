"""The scoreboard's sets, and what reads, runs and prints them.

Each set is a case file here with a `validation:` section: a `title`, `source`, `note`, `laboratory`, `apparatus` (see
`Apparatus`) and `checks`, and a `t_end` if its runs have no end of their own. A check holds:

    label, quantity, unit
    columns, rows    where each value was taken (`time [ms]`, `diameter [um]`, or dotted fields that change the case),
                     and last the published value
    set, apparatus   changes to the case and to the apparatus, for the whole check
    score, relative  how the errors are summed up (mean, rms, median or max), and whether they are in per cent
    limit            the score that the "plain" or the "full" model must meet
    pin              likewise, but only set a little above the score that it has, to catch a change for the worse

A set with no apparatus, or a check with `apparatus: null`, is run once as it is given, and each limit is one number.
"""
