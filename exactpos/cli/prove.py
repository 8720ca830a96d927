from typing import Annotated

from typer import Argument, Option

from ..report.document import Report
from .options import Jobs, Scheduler, assignments


def prove(
    file: Annotated[
        str | None,
        Argument(metavar="[FILE]", help="A claim file, a theorem's ID, or a printed statement."),
    ] = None,
    given: Annotated[list[str] | None, Option(metavar="S", help="A hypothesis.")] = None,
    show: Annotated[list[str] | None, Option(metavar="S", help="A conclusion.")] = None,
    size: Annotated[
        str | None, Option(metavar="N", help="3, 1..4 or all. The default is 1..3.")
    ] = None,
    where: Annotated[list[str] | None, Option(metavar="NAME=TERM", help="A definition.")] = None,
    let: Annotated[
        list[str] | None,
        Option(metavar="'NAME: TYPE'", help="A declaration, such as 'B: n x m' or 'k: nat'."),
    ] = None,
    vector: Annotated[
        list[str] | None, Option(metavar="NAME", help="This name is a vector.")
    ] = None,
    scalar: Annotated[
        list[str] | None, Option(metavar="NAME", help="This capital is a scalar.")
    ] = None,
    step: Annotated[
        list[str] | None, Option(metavar="S", help="A step of a proof for every n.")
    ] = None,
    use: Annotated[
        list[str] | None, Option(metavar="LEMMA", help="A lemma to try on the hypotheses.")
    ] = None,
    minimal: Annotated[bool, Option("--minimal", help="Show which hypotheses are needed.")] = False,
    hints: Annotated[bool, Option(help="Try the stored counterexamples first.")] = True,
    seed: Annotated[int, Option(metavar="N", help="Of the search for counterexamples.")] = 0,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    timeout: Annotated[float, Option(metavar="SECONDS", help="For the whole request.")] = 120,
) -> Report:
    """Does my own claim hold, for all matrices of a size?

    \b
      exactpos prove --given 'metzler(A)' --given 'hurwitz(A)' --show 'nonneg(-inv(A))' --size 1..5
      exactpos prove examples/claims.toml --size all
    """
    from ..commands import theorems
    from ..jobs import available_cores
    from ..report.proofs import proof_report

    return proof_report(
        theorems.prove(
            file,
            given=[text.strip() for text in given or ()],
            show=[text.strip() for text in show or ()],
            size=size and size.strip(),
            where=assignments(where, "--where"),
            let=assignments(let, "--let", ":", "TYPE"),
            vectors=vector or (),
            scalars=scalar or (),
            proof=step or (),
            use=use or (),
            minimal=minimal,
            hints=hints,
            seed=seed,
            jobs=available_cores() if jobs is None else jobs,
            scheduler=scheduler,
            timeout=timeout,
        )
    )
