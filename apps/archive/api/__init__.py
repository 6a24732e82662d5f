from apps.archive.api.files import AttachmentViewSet, ReadingViewSet
from apps.archive.api.lookups import BundleViewSet, LookupViewSet
from apps.archive.api.menus import TerminalTypeViewSet

ROUTES = {
    "attachments": AttachmentViewSet,
    "readings": ReadingViewSet,
    "bundles": BundleViewSet,
    "lookups": LookupViewSet,
    "terminal-types": TerminalTypeViewSet,
}
