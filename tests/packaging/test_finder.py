import plistlib

from bundling.finder import info_plist
from lotplanner.gui.storage.dialogs import PROJECT_SUFFIX


def test_the_application_owns_projects_and_nothing_else():
    info = plistlib.loads(plistlib.dumps(info_plist("arm64")))
    (declared,) = info["UTExportedTypeDeclarations"]
    (owned,) = (kind for kind in info["CFBundleDocumentTypes"] if kind["LSHandlerRank"] == "Owner")
    assert owned["LSItemContentTypes"] == [declared["UTTypeIdentifier"]]
    assert declared["UTTypeTagSpecification"]["public.filename-extension"] == [PROJECT_SUFFIX[1:]]
