"""From the user's sheets to typed tables, as the declarations and Equivalencias say."""
