"""Pictures as plain data. `tplib.views` draws them."""
