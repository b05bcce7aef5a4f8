"""A progress bar, shown only on a terminal."""

from typing import Any

from tqdm import tqdm


def progress_bar(total: int, description: str, wanted: bool = True) -> "tqdm[Any]":
    return tqdm(
        total=total,
        desc=description,
        disable=None if wanted else True,
        leave=False,
        bar_format="{desc} {percentage:3.0f}%|{bar}| {elapsed}<{remaining}",
    )
