"""What the plant prints and hands over: certificates, protocols, reports, bundles, labels and paper forms."""
