"""A file that can be read in two ways is shown both ways, and the visitor's choice is used."""


def test_a_graph_its_nodes_and_a_log(tab):
    tab.open("Graph")
    tab.upload("ties.txt", b"1 2 3\n2 3\n3 1\n")
    assert "3 nodes · 4 edges" in tab.text and "3 nodes · 3 edges" in tab.text
    tab.page.get_by_role("button", name="Read it this way").first.click()
    tab.page.get_by_text("lists of neighbours: 3 nodes").wait_for()
    tab.upload("nodes.csv", b"Id,Label\n1,Ana\n2,Bo\n3,Cy\n4,Di\n")
    tab.page.get_by_text("lists of neighbours: 4 nodes").wait_for()

    tab.go("My data")
    tab.upload("one.csv", b"user,time\nAna,1\nBo,2\n")
    assert "No story column" in tab.text and "story=" not in tab.text and "--" not in tab.text
    assert "1 story · 2 people · 2 shares" in tab.press("Read the whole file as one story").text
    tab.upload("log.csv", b"story,user,time,from\nx,ANA,01/02/2024,\nx,Bo,03/02/2024,Ana\nx,Ed,04/02/2024,Bo\n")
    assert "could be swapped" in tab.text and "over 3 days" in tab.text and "over 91 days" in tab.text
    tab.page.get_by_role("button", name="Read it this way").first.click()
    tab.page.get_by_text("1 story · 3 people · 3 shares · 0 rows left out · over 3 days.").wait_for()
