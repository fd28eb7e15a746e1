import os


def load_dotenv():
    """Acts as if a .env file turned the mock model off."""
    os.environ["DANA_MOCK_LLM"] = "false"
