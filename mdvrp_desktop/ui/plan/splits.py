"""Splitting and rejoining an order, each as one step of undo."""

from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QMenu

from mdvrp_desktop.domain import lock_edits, splitting
from mdvrp_desktop.domain.orders import Order
from mdvrp_desktop.domain.plan import Locks
from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.splitting import Cut
from mdvrp_desktop.language import tr
from mdvrp_desktop.tables.references import orders_in
from mdvrp_desktop.tables.schema import DEMANDS
from mdvrp_desktop.tables.table import Tables
from mdvrp_desktop.ui.icons import icon
from mdvrp_desktop.ui.plan.menu_parts import add_action
from mdvrp_desktop.ui.plan.plan_editing import PlanEditor
from mdvrp_desktop.ui.plan.split_dialog import SplitDialog
from mdvrp_desktop.ui.plan.worker import work_out


def add_split_actions(menu: QMenu, editor: PlanEditor, problem: Problem, order: Order) -> None:
    """Before there is a plan to change, a split is only pinned."""
    cut = _cut_now(editor, order)
    if splitting.most_loads(order) > 1:
        text = tr("Change the spli&t…") if cut else tr("Split into lo&ads…")
        add_action(menu, text, partial(_ask, editor, problem, order))
    if cut:
        add_action(menu, tr("Re&join the loads"), partial(recut, editor, order, (), pin=False))
    if cut and editor.changes:
        pinned = editor.document.locks.cuts.get(order.id) == cut
        text = tr("Unpin these loads") if pinned else tr("Pin these loads")
        add_action(menu, text, partial(_pin, editor, order, () if pinned else cut, text)).setIcon(icon("lock"))


def recut(editor: PlanEditor, order: Order, cut: Cut, pin: bool) -> None:
    """No cut rejoins the order. Its May split is set where it has to be."""
    document, changes = editor.document, editor.changes
    if (problem := document.problem) is None:
        return
    text = tr("Split {order} into {count} loads") if cut else tr("Rejoin {order}")
    text = text.format(order=problem.order_label(order.id), count=len(cut))
    # The order's own pinned loads are what the planner is changing, so only other locks are asked about.
    locks = _with_cut(document.locks, order, ())
    plan = (
        work_out(editor.widget, problem, partial(splitting.recut, problem, changes.plan, order.id, cut))
        if changes
        else None
    )
    broken = lock_edits.locks_broken(locks, changes.plan, plan) if changes and plan else Locks()
    if cut != _cut_now(editor, order):
        carrying = tuple(trip for trip in locks.trips if any(load.order == order.id for load in trip.loads))
        broken = replace(broken, trips=tuple(dict.fromkeys((*broken.trips, *carrying))))
    if broken and not editor.gives_up(problem, text, broken):
        return
    with document.step(text):
        if cut and not problem.may_split(order):
            document.set_tables(_allowing_a_split(document.tables, order.id), text)
        locks = _with_cut(lock_edits.without(locks, broken), order, cut if pin else ())
        if locks != document.locks:
            document.set_locks(locks, text)
        document.settle()
        if plan is not None:
            document.selection.forget_trips()
            document.edit_plan(plan, text)


def _cut_now(editor: PlanEditor, order: Order) -> Cut:
    changes = editor.changes
    return (changes.plan.cuts if changes else editor.document.locks.cuts).get(order.id, ())


def _ask(editor: PlanEditor, problem: Problem, order: Order) -> None:
    cut = _cut_now(editor, order) or splitting.suggested_cut(problem, order)
    dialog = SplitDialog(problem, order, cut, editor.widget)
    dialog.keep.setEnabled(editor.changes is not None)
    if dialog.exec():
        recut(editor, order, dialog.cut, dialog.keep.isChecked())
    dialog.deleteLater()


def _pin(editor: PlanEditor, order: Order, cut: Cut, text: str) -> None:
    editor.document.set_locks(_with_cut(editor.document.locks, order, cut), text)


def _with_cut(locks: Locks, order: Order, cut: Cut) -> Locks:
    cuts = {**locks.cuts, order.id: cut}
    return replace(locks, cuts={id_: each for id_, each in cuts.items() if each})


def _allowing_a_split(tables: Tables, order: str) -> Tables:
    rows = next(each.rows for each in orders_in(tables) if each.id == order)
    return tables.with_tables(tables[DEMANDS].with_cells({(row, DEMANDS.index("May split")): True for row in rows}))
