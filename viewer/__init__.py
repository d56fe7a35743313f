"""The viewer in the browser, and the pages that carry it with their data.

The same scripts serve a page that can be mailed, the live server and the report.
"""
