import ast
from pathlib import Path

ROOT = Path(__file__).parents[1]


def test_no_module_is_imported_by_name():
    """ruff bans importlib's functions, and cannot see the builtin."""
    for path in [*ROOT.glob("exactpos/**/*.py"), *ROOT.glob("theorems/**/*.py")]:
        names = {x.id for x in ast.walk(ast.parse(path.read_text())) if isinstance(x, ast.Name)}
        assert "__import__" not in names, path
