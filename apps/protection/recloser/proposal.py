from apps.cards.proposing import Proposal, Site
from apps.grid.models import Coupler
from apps.protection.common.proposals import radial_line, with_self_start
from apps.protection.recloser.models import RecloserInputs, TieInputs


def recloser(site: Site) -> Proposal:
    return radial_line(RecloserInputs, site)


def tie(site: Site) -> Proposal:
    coupler: Coupler = site.element(Coupler)
    inputs = TieInputs(coupler=coupler, terminal=site.terminal, max_load_a=site.own_bay.max_load_a)
    return with_self_start(inputs, coupler, inputs.buses)
