"""Answering a file's questions, as someone would who knows what it means."""

import heapq
from itertools import count

from balancing import ReadOptions, Unreadable, read_files

_MOST_READINGS = 400


def reading_of(files, options):
    """The import, or None, and the questions."""
    try:
        imported = read_files(files, ReadOptions(**options))
    except Unreadable as refusal:
        return None, refusal.questions
    return imported, imported.questions


def answers(files, distance):
    """Options from the choices offered, with which the line's `distance` from the right one is 0. None if none do."""
    turns, seen = count(), set()
    waiting = [((0, 0), next(turns), {}, None)]
    while waiting and len(seen) < _MOST_READINGS:
        *_, options, answered = heapq.heappop(waiting)
        imported, questions = reading_of(files, options)
        assert answered not in [question.detail for question in questions], f"{options} did not settle: {answered}"
        if (far := distance(imported.line) if imported else 1000) == 0:
            return options
        for question, more in ((one, options | choice.options) for one in questions for choice in one.choices):
            if (key := str(sorted(more.items()))) not in seen:
                seen.add(key)
                heapq.heappush(waiting, ((far, len(questions)), next(turns), more, question.detail))
    return None
