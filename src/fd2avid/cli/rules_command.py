"""`fd2avid rules`."""

import json

import click

from fd2avid.cli import options
from fd2avid.cli.options import examples
from fd2avid.cli.output import echo
from fd2avid.cli.wrong_calls import WrongCall
from fd2avid.findings.wording import Language
from fd2avid.report import reference
from fd2avid.report.words import Words


@click.command(epilog=examples("rules", "rules year-not-first --lang da", "rules 9.G.1"))
@click.argument("rule", required=False)
@options.lang
@options.as_json
@click.option("--markdown", is_flag=True, help="Print the reference page.")
def rules(rule: str | None, lang: Language, as_json: bool, markdown: bool) -> None:
    """Explain the rules: all, or those of a name or a clause."""
    matches = reference.matching(rule or "")
    if matches is None:
        raise WrongCall(
            f"No rule or clause matches {rule!r}. 'fd2avid rules' lists them all.",
            f"Ingen regel og intet punkt svarer til {rule!r}. 'fd2avid rules' viser dem alle.",
        )
    if as_json:
        echo(json.dumps({"rules": [reference.to_json(match, lang) for match in matches]}))
    elif not matches:
        echo(Words(lang)("no rule").format(clause=rule))
    elif markdown:
        click.echo(reference.markdown(matches, lang), nl=False)
    else:
        for match in matches:
            echo(reference.for_terminal(match, lang))
