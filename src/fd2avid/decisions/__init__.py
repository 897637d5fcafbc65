"""The archivist's decisions file: reading it, applying it, and drafting one. Start at `action.py`.

    action.py          `Decision`: what an action must provide, and the hooks by which it is applied
    actions/           a module for each action, and the registry `ACTIONS`
    reading.py         a package's file as `Decisions`
    decisions.py       `Decisions`, in which the decisions on a variable, a data set or a finding are looked up
    overrides.py       applies decisions to a data set, and keeps the effect of each change
    decided_index.py   applies decisions to the two index files
    proposal.py        `Proposal`: a decision that could settle a finding
    proposing.py       asks each action for its proposals, and joins them to one for each cause
    draft.py           writes those as a decisions file

`verbs/convert/decided.py` turns the effects into remarks and notes.
"""
