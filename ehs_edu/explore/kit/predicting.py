"""A question that covers an explorer until the reader has made a prediction."""

import re
import tomllib
from base64 import b64encode
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from html import escape
from pathlib import Path

import ipywidgets as widgets

from ..._arrays.checks import require_choice

SKIP = "Just show me"


@dataclass(frozen=True)
class Question:
    """``choices`` maps each choice to its reply. The right one's reply begins with "Yes"."""

    question: str
    choices: dict[str, str]
    answer: str | None = None  # the right choice, where the replies do not tell
    photos: Sequence[str] = ()  # the samples of which a lesson's question is true

    @classmethod
    def of(
        cls, question: str, choices: Sequence[str] | Mapping[str, str], answer: str | None
    ) -> "Question":
        """A question from a user's arguments. With no right choice, it only asks for a guess."""
        if not isinstance(question, str) or not question.strip():
            raise TypeError('Give the question as text: ask("How many?", ["Fewer", "More"]).')
        is_several = isinstance(choices, Collection) and not isinstance(choices, str)
        texts = [str(choice) for choice in choices] if is_several else []
        if len(texts) < 2 or len({*texts, SKIP}) <= len(texts) or not all(map(str.strip, texts)):
            raise ValueError(f"Give a list of two or more different choices, other than {SKIP!r}.")
        if answer is not None:
            answer = str(answer)
            require_choice(answer, "answer", texts)
        if isinstance(choices, Mapping):
            return cls(question, {str(c): str(reply) for c, reply in choices.items()}, answer)
        replies = {text: "Yes." if text == answer else _told(answer) for text in texts}
        return cls(question, replies, answer)

    def reply(self, choice: str) -> str:
        right = next((c for c, reply in self.choices.items() if re.match(r"Yes\b", reply)), None)
        return self.choices.get(choice, _told(self.answer or right))

    def cover(self, body: widgets.Box) -> widgets.VBox:
        """The question above ``body``, which keeps its room so that no later text comes in view."""
        buttons = [widgets.Button(description=choice) for choice in [*self.choices, SKIP]]
        said = widgets.HTML('<div role="status"></div>', layout={"min_height": "44px"})
        sheet = widgets.VBox([body]).add_class("ehs-covered")
        body.layout.visibility = "hidden"

        def choose(chosen: widgets.Button) -> None:
            for button in buttons:
                button.button_style = "primary" if button is chosen else ""
            said.value = f'<div role="status">{escape(self.reply(chosen.description))}</div>'
            body.layout.visibility = "visible"
            sheet.remove_class("ehs-covered")

        for button in buttons:
            button.on_click(choose)
        row = widgets.Box(buttons, layout={"flex_flow": "row wrap"})
        asking = widgets.VBox([widgets.HTML(self._asked()), row, said]).add_class("ehs-question")
        return widgets.VBox([asking, sheet], layout={"max_width": body.layout.max_width})

    def folded(self, png: bytes, alt: str) -> str:
        """The same for a reader without a kernel: the picture and the replies lie in a fold."""
        choices = "".join(f"<li>{_text(choice)}</li>" for choice in self.choices)
        replies = "".join(f"<li>{_text(reply)}</li>" for reply in self.choices.values())
        picture = f'<img alt="{escape(alt)}" src="data:image/png;base64,{b64encode(png).decode()}">'
        return (
            f"<p>{self._asked()}</p><ol>{choices}</ol><details><summary>Choose one, then open "
            f"this</summary><ol>{replies}</ol><p>{picture}</p></details>"
        )

    def _asked(self) -> str:
        return f"<b>Predict.</b> {_text(self.question)}"


def _told(answer: str | None) -> str:
    return "See for yourself." if answer is None else f"The answer is: {answer.rstrip('.')}."


def _text(plain: str) -> str:
    """As HTML. Jupyter would typeset whatever lies between two bare dollar signs."""
    return escape(plain).replace("$", "<span>$</span>")


@cache
def questions() -> dict[str, Question]:
    """Every lesson's questions, by name."""
    files = sorted((Path(__file__).parents[1] / "questions").glob("*.toml"))
    tables = [tomllib.loads(file.read_text(encoding="utf-8")) for file in files]
    return {name: Question(**parts) for table in tables for name, parts in table.items()}
