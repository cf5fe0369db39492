"""What all pages and routes share: access rules, errors, lists, forms and wording."""
